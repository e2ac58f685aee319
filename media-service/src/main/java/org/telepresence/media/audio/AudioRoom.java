package org.telepresence.media.audio;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.Prompt;
import org.telepresence.media.audio.mixer.Loudest;
import org.telepresence.media.audio.mixer.Mix;
import org.telepresence.media.audio.mixer.Voice;
import org.telepresence.media.audio.prompt.Playback;
import org.telepresence.media.audio.prompt.Prompts;
import org.telepresence.media.audio.send.Outputs;
import org.telepresence.media.audio.speaker.Floor;
import org.telepresence.media.stream.AudioFeed;
import org.telepresence.media.stream.AudioLink;
import org.telepresence.media.stream.AudioTap;
import org.telepresence.media.stream.LipSync;

/**
 * One bridge's sound. Its public methods may be called on any thread and return at once; one mixing
 * thread owns its state.
 */
public final class AudioRoom implements AutoCloseable {
  /** Called on the mixing thread; it must not block. */
  public interface Listener {
    void onSpeaker(String legId);

    void onTalking(List<String> legIds);
  }

  /** Up to this many callers are all decoded all the time, since skipping would save little. */
  private static final int SMALL_ROOM = 4;

  /** Where callers sit in turn until they have a tile, which a bridge without video never gives. */
  private static final float[] FIRST_SEATS = {0, -0.6f, 0.6f, -0.3f, 0.3f, -0.9f, 0.9f};

  final RoomSettings settings;
  final Executor thread;
  final Executor devices;
  final Prompts prompts;
  final AudioMetrics metrics;
  final Outputs outputs;

  private final List<AudioMember> members = new ArrayList<>();
  private final List<Announcement> announcements = new ArrayList<>();
  private final AtomicInteger joins = new AtomicInteger();
  private final Mix mix;
  private final Loudest loudest;
  private final Floor floor;
  private final Attachments attachments;
  private int reportedEncoders;
  private volatile int size;
  private volatile boolean released;

  private record Announcement(Prompt prompt, Playback playback) {}

  AudioRoom(
      Settings bridge,
      Listener listener,
      Executor thread,
      Executor devices,
      Prompts prompts,
      AudioMetrics metrics) {
    this.settings = RoomSettings.of(bridge);
    this.thread = thread;
    this.devices = devices;
    this.prompts = prompts;
    this.metrics = metrics;
    outputs = new Outputs(settings.pivot());
    mix = new Mix(settings.pivot());
    loudest = new Loudest(settings.maxTalkers());
    floor = new Floor(listener::onSpeaker, listener::onTalking);
    attachments = new Attachments(settings.pivot(), metrics);
  }

  /** Adds a caller, who is silent and deaf until configured. Digits come on the mixing thread. */
  public AudioMember join(
      String legId, AudioLink link, LipSync lipSync, Consumer<Character> digits) {
    AudioMember member = new AudioMember(this, legId, link, lipSync, digits);
    member.seatAt(FIRST_SEATS[Math.floorMod(joins.getAndIncrement(), FIRST_SEATS.length)], 0);
    thread.execute(
        () -> {
          members.add(member);
          size = members.size();
          loudest.add(member.talker.entry);
          floor.add(legId, member.talker.speech);
          if (released) {
            remove(member);
          }
        });
    return member;
  }

  /** Plays to everybody, unless the same prompt is playing or it is a chime and those are off. */
  public void play(Prompt prompt) {
    if (!settings.chimes() && (prompt == Prompt.JOIN || prompt == Prompt.LEAVE)) {
      return;
    }
    thread.execute(
        () -> {
          if (announcements.stream().noneMatch(playing -> playing.prompt() == prompt)) {
            announcements.add(
                new Announcement(
                    prompt,
                    new Playback(
                        prompts.get(prompt), settings.pivot(), new CompletableFuture<>())));
          }
        });
  }

  /** A tap that is replaced may still get the tick in progress. */
  public void setTap(@Nullable AudioTap tap) {
    thread.execute(() -> attachments.setTap(tap));
  }

  /** A feed that is replaced may still be read in the tick in progress. */
  public void setFeed(@Nullable AudioFeed feed) {
    thread.execute(() -> attachments.setFeed(feed));
  }

  /** The rate of the tap and the feed. */
  public int sampleRate() {
    return settings.pivot().format().rate();
  }

  /** Closes its members too. */
  @Override
  public void close() {
    thread.execute(this::release);
  }

  long tickNs() {
    return settings.pivot().tickNs();
  }

  int size() {
    return size;
  }

  boolean released() {
    return released;
  }

  /** Mixes the block whose first sample belongs to that time. */
  void tick(long tickNs) {
    boolean mayDoze = members.size() > SMALL_ROOM;
    for (int i = 0; i < members.size(); i++) {
      members.get(i).listen(tickNs, mayDoze);
    }
    loudest.choose();
    mix.clear();
    for (int i = 0; i < members.size(); i++) {
      members.get(i).contribute(mix);
    }
    addAnnouncements();
    attachments.readFeed(mix);
    outputs.write(mix, tickNs);
    attachments.writeTap(mix, tickNs);
    for (int i = members.size() - 1; i >= 0; i--) {
      if (members.get(i).failed()) {
        remove(members.get(i));
      }
    }
    reportEncoders();
    floor.review(settings.pivot().tickMs());
  }

  void remove(AudioMember member) {
    if (members.remove(member)) {
      size = members.size();
      loudest.remove(member.talker.entry);
      floor.remove(member.talker.speech);
      member.release();
    }
  }

  void release() {
    released = true;
    List.copyOf(members).forEach(this::remove);
    reportEncoders();
  }

  private void addAnnouncements() {
    for (int i = announcements.size() - 1; i >= 0; i--) {
      Voice voice = announcements.get(i).playback().next();
      if (voice == null) {
        announcements.remove(i);
      } else {
        mix.add(voice);
      }
    }
  }

  private void reportEncoders() {
    if (outputs.count() != reportedEncoders) {
      metrics.addEncoders(outputs.count() - reportedEncoders);
      reportedEncoders = outputs.count();
    }
  }
}
