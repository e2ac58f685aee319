package org.telepresence.media.video;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Aspect;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.common.config.VideoSize;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.Layout;
import org.telepresence.media.video.input.SuppliedPictures;
import org.telepresence.media.video.layout.Seating;
import org.telepresence.media.video.output.Viewer;
import org.telepresence.media.video.picture.PictureSource;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.scene.Scene;
import org.telepresence.media.video.scene.TilePlan;

/** Who is in a room and what is shared there, turned into a {@link Scene}. The room's strand's. */
final class Stage implements AutoCloseable {
  private record Feature(PictureSource source, boolean print) {}

  private final VideoRoom.Listener listener;
  private final Rect canvas;
  private final Aspect speakerAspect;
  private final Aspect listenerAspect;

  /** In the order of joining. */
  private final List<Attendee> attendees = new ArrayList<>();

  /** What wants the main tile; the last to begin has it. */
  private final List<Feature> features = new ArrayList<>();

  private final Set<SuppliedPictures> supplied = new HashSet<>();
  private final Set<Attendee> sharing = new HashSet<>();
  private final Map<Attendee, Long> lastTurns = new HashMap<>();
  private Map<Attendee, Rect> places = Map.of();
  private Set<String> talking = Set.of();
  private long turn;
  private @Nullable String speaker;
  private @Nullable String pinned;
  private Layout layout;
  private boolean recording;
  private List<String> card = List.of();

  Stage(Settings bridge, VideoRoom.Listener listener) {
    this.listener = listener;
    VideoSize size = bridge.get(VideoKeys.SIZE);
    canvas = Rect.of(size.width(), size.height());
    speakerAspect = bridge.get(VideoKeys.SPEAKER_ASPECT);
    listenerAspect = bridge.get(VideoKeys.LISTENER_ASPECT);
    layout = bridge.get(VideoKeys.LAYOUT);
  }

  void add(Attendee attendee) {
    attendees.add(attendee);
  }

  void remove(Attendee attendee) {
    attendees.remove(attendee);
    lastTurns.remove(attendee);
    setSharing(attendee, false);
    attendee.close();
  }

  void apply(BridgePlan plan) {
    layout = plan.layout();
    pinned = plan.pinnedLeg();
    recording = plan.recording();
    card = List.copyOf(plan.card());
  }

  void setSpeaker(String legId) {
    speaker = legId;
    noteTurn(Set.of(legId));
  }

  void setTalking(List<String> legIds) {
    talking = Set.copyOf(legIds);
    noteTurn(talking);
  }

  private void noteTurn(Set<String> legIds) {
    turn++;
    for (Attendee attendee : attendees) {
      if (legIds.contains(attendee.legId())) {
        lastTurns.put(attendee, turn);
      }
    }
  }

  /** The pictures are closed with the stage, if not withdrawn before. */
  void adopt(SuppliedPictures pictures) {
    supplied.add(pictures);
  }

  /** Gives the pictures the main tile. */
  void feature(SuppliedPictures pictures, boolean print) {
    adopt(pictures);
    unfeature(pictures);
    features.add(new Feature(pictures, print));
  }

  void withdraw(SuppliedPictures pictures) {
    unfeature(pictures);
    supplied.remove(pictures);
    pictures.close();
  }

  private void unfeature(PictureSource source) {
    features.removeIf(feature -> feature.source.equals(source));
  }

  /** Notices screens that began or ceased to flow, and says whether any did. */
  boolean followScreens(long nowNs) {
    boolean changed = false;
    for (Attendee attendee : attendees) {
      changed |= setSharing(attendee, attendee.sendsScreen() && attendee.screen().flowing(nowNs));
    }
    return changed;
  }

  private boolean setSharing(Attendee attendee, boolean on) {
    if (!(on ? sharing.add(attendee) : sharing.remove(attendee))) {
      return false;
    }
    if (on) {
      features.add(new Feature(attendee.screen(), true));
    } else {
      unfeature(attendee.screen());
    }
    listener.onScreenShare(attendee.legId(), on);
    return true;
  }

  List<Viewer> viewers() {
    return attendees.stream().map(Attendee::viewer).filter(Viewer::watching).toList();
  }

  boolean expectsScreen() {
    return attendees.stream().anyMatch(Attendee::sendsScreen);
  }

  boolean hasCamera() {
    return attendees.stream().anyMatch(attendee -> attendee.camera() != null);
  }

  /**
   * Seats everybody, and lets only the streams that are seen be decoded.
   *
   * @param drawn whether the scene is going to be drawn at all
   */
  Scene arrange(boolean drawn) {
    boolean lobby = !card.isEmpty();
    List<Attendee> people =
        lobby ? List.of() : attendees.stream().filter(Attendee::present).toList();
    Feature feature = lobby || features.isEmpty() ? null : features.get(features.size() - 1);
    Comparator<Attendee> priority =
        Comparator.<Attendee, Boolean>comparing(sharing::contains)
            .thenComparing(attendee -> lastTurns.getOrDefault(attendee, 0L))
            .thenComparing(attendee -> attendee.camera() != null)
            .reversed();
    Seating<Attendee> seating =
        Seating.arrange(layout, canvas, people, lead(people), priority, feature != null);
    place(seating);
    for (Attendee attendee : attendees) {
      attendee.showCamera(drawn ? places.get(attendee) : null, canvas);
      boolean featured = feature != null && feature.source.equals(attendee.screen());
      attendee.showScreen(featured || !sharing.contains(attendee));
    }
    return new Scene(tiles(seating, feature), recording, card);
  }

  /** The pinned caller, else the speaker, else the first camera. */
  private @Nullable Attendee lead(List<Attendee> people) {
    return people.stream()
        .max(
            Comparator.<Attendee, Boolean>comparing(person -> person.legId().equals(pinned))
                .thenComparing(person -> person.legId().equals(speaker))
                .thenComparing(person -> person.camera() != null))
        .orElse(null);
  }

  private void place(Seating<Attendee> seating) {
    Map<Attendee, Rect> before = places;
    places = new HashMap<>();
    for (Seating.Seat<Attendee> seat : seating.seats()) {
      Rect area = seat.area();
      places.put(seat.person(), area);
      if (!area.equals(before.get(seat.person()))) {
        listener.onTilePlaced(
            seat.person().legId(),
            (float) (area.x() + area.right()) / canvas.width() - 1,
            (float) (area.y() + area.bottom()) / canvas.height() - 1);
      }
    }
  }

  private List<TilePlan> tiles(Seating<Attendee> seating, @Nullable Feature feature) {
    List<TilePlan> tiles = new ArrayList<>();
    if (feature != null && seating.content() != null) {
      tiles.add(new TilePlan.Content(seating.content(), feature.source, feature.print));
    }
    for (Seating.Seat<Attendee> seat : seating.seats()) {
      Attendee person = seat.person();
      tiles.add(
          new TilePlan.Person(
              seat.area(),
              person.camera(),
              seat.main() ? speakerAspect : listenerAspect,
              person.caption(talking.contains(person.legId()))));
    }
    if (seating.rest() != null) {
      tiles.add(new TilePlan.Rest(seating.rest(), seating.restCount()));
    }
    return tiles;
  }

  @Override
  public void close() {
    attendees.forEach(Attendee::close);
    supplied.forEach(SuppliedPictures::close);
  }
}
