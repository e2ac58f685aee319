package org.telepresence.system.phone;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.telepresence.system.agent.Sdp;

/** A phone's side of offer and answer over all its lines. */
final class Negotiation {
  private final List<Track> tracks;
  private final UnaryOperator<String> edit;
  private final Optional<Track> slides;
  private String direction = "sendrecv";
  private List<String> described = List.of();
  private int version;

  Negotiation(List<Track> tracks, Optional<Track> slides, UnaryOperator<String> edit) {
    this.tracks = tracks;
    this.slides = slides;
    this.edit = edit;
  }

  synchronized String offer(String wanted) {
    direction = wanted;
    return describe(
        tracks.stream().map(track -> track.describe(Optional.empty(), wish(track))).toList());
  }

  synchronized String answer(String offer) {
    List<Track> unused = new ArrayList<>(tracks);
    List<String> sections = new ArrayList<>();
    for (Sdp.Media media : Sdp.parse(offer).media()) {
      sections.add(
          take(unused, media)
              .filter(track -> media.port() != 0 && track.payloadType(media).isPresent())
              .map(
                  track ->
                      track.describe(Optional.of(media), mirror(media.direction(), wish(track))))
              .orElse(
                  "m=" + media.kind() + " 0 " + media.protocol() + " " + media.formats().get(0)));
    }
    return describe(sections);
  }

  /** Points the lines at the other side's addresses. */
  synchronized void follow(Sdp remote) {
    List<Track> unused = new ArrayList<>(tracks);
    for (Sdp.Media media : remote.media()) {
      take(unused, media).ifPresent(track -> track.apply(media, wish(track).startsWith("send")));
    }
  }

  private String wish(Track track) {
    return slides.equals(Optional.of(track)) && direction.equals("sendrecv")
        ? "sendonly"
        : direction;
  }

  private String describe(List<String> sections) {
    version += sections.equals(described) ? 0 : 1;
    described = sections;
    return edit.apply(Sdp.describe(version, sections.toArray(String[]::new)));
  }

  /** Makes the next description count as changed. */
  synchronized void forget() {
    described = List.of();
  }

  private static Optional<Track> take(List<Track> unused, Sdp.Media media) {
    Optional<Track> track =
        unused.stream().filter(each -> each.kind.equals(media.kind())).findFirst();
    track.ifPresent(unused::remove);
    return track;
  }

  private static String mirror(String offered, String wished) {
    boolean send = wished.startsWith("send") && offered.contains("recv");
    boolean receive = wished.contains("recv") && offered.startsWith("send");
    if (send) {
      return receive ? "sendrecv" : "sendonly";
    }
    return receive ? "recvonly" : "inactive";
  }
}
