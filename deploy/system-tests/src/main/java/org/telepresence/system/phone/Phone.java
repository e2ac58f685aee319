package org.telepresence.system.phone;

import java.awt.Color;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.telepresence.system.agent.Call;
import org.telepresence.system.agent.SipMessage;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.Recording;
import org.telepresence.system.av.Scene;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpSession;
import org.telepresence.system.wire.Link;

/**
 * A caller with one call. The {@code await} methods measure over fresh windows until their
 * condition holds, and fail after {@link Wait#PATIENCE}. Closing it hangs up.
 */
public final class Phone implements AutoCloseable {
  private static final Duration WINDOW = Duration.ofMillis(300);

  /** A tone below this counts as absent: 40 dB under the level at which it is sent. */
  private static final double ABSENT_DB = -54;

  private final String user;
  private final List<String> headers;
  private final UserAgent agent;
  private final Link uplink;
  private final Link downlink;
  private final AudioTrack audio;
  private final @Nullable VideoTrack video;
  private final @Nullable VideoTrack slides;
  private final List<Track> tracks = new ArrayList<>();
  private final Negotiation negotiation;
  private @Nullable Call call;
  private long dialledNs;

  Phone(PhoneSetup setup, int serverPort) {
    user = setup.user;
    headers = List.copyOf(setup.headers);
    agent = setup.tcp ? UserAgent.tcp(serverPort, user) : UserAgent.udp(serverPort, user);
    agent.displayName(setup.displayName);
    uplink = new Link(user.hashCode());
    downlink = new Link(~user.hashCode());
    int cname = ThreadLocalRandom.current().nextInt();
    Function<Integer, RtpSession> sessions =
        clockRate -> new RtpSession(clockRate, cname, uplink, downlink);
    audio =
        new AudioTrack(
            setup.audioCodec,
            setup.ptimeMs,
            sessions.apply(setup.audioCodec.clockRate),
            setup.rtcpMux);
    audio.play(setup.sound);
    video = videoTrack(setup, setup.scene, false, sessions);
    slides = videoTrack(setup, setup.slides, true, sessions);
    tracks.add(audio);
    Optional.ofNullable(video).ifPresent(tracks::add);
    Optional.ofNullable(slides).ifPresent(tracks::add);
    negotiation = new Negotiation(tracks, Optional.ofNullable(slides), setup.sdpEdit);
  }

  /** Starts the set-up of a phone with this user part and display name. */
  public static PhoneSetup named(String user) {
    return new PhoneSetup(user);
  }

  /** Calls a bridge and returns the final response, whatever its status. */
  public SipMessage dial(String bridge) {
    dialledNs = System.nanoTime();
    Call started =
        agent.dial(bridge, negotiation.offer("sendrecv"), headers.toArray(String[]::new));
    return complete(started, answer -> "");
  }

  /** Calls with an INVITE that has no SDP, and answers in the ACK. */
  public SipMessage dialWithoutOffer(String bridge) {
    dialledNs = System.nanoTime();
    return complete(agent.dial(bridge, "", headers.toArray(String[]::new)), negotiation::answer);
  }

  /** Waits to be called at {@code agent().contact()}, and takes the call. */
  public Call answer() {
    Call taken = agent.accept(negotiation::answer);
    dialledNs = System.nanoTime();
    adopt(taken);
    negotiation.follow(taken.remoteSdp());
    return taken;
  }

  /** Sends a re-INVITE with a direction: sendonly or inactive to hold, sendrecv to resume. */
  public SipMessage reinvite(String direction) {
    return reinvite(direction, UnaryOperator.identity());
  }

  public SipMessage reinvite(String direction, UnaryOperator<String> edit) {
    negotiation.forget();
    SipMessage response = call().reinvite(edit.apply(negotiation.offer(direction)));
    if (response.status() == 200) {
      negotiation.follow(response.sdp());
    }
    return response;
  }

  public UserAgent agent() {
    return agent;
  }

  public Call call() {
    return Objects.requireNonNull(call, "the phone has not called");
  }

  /** The id by which the control API knows this caller. */
  public String participantId() {
    return agent
        .await("a 200", message -> !message.header("TP-ParticipantId").isEmpty())
        .header("TP-ParticipantId");
  }

  public AudioTrack audio() {
    return audio;
  }

  public VideoTrack video() {
    return Objects.requireNonNull(video, "the phone has no video");
  }

  public VideoTrack slides() {
    return Objects.requireNonNull(slides, "the phone has no slides line");
  }

  /** The path of all its media toward the bridge. */
  public Link uplink() {
    return uplink;
  }

  public Link downlink() {
    return downlink;
  }

  /** The {@link System#nanoTime} of the INVITE. */
  public long dialledNs() {
    return dialledNs;
  }

  /** From the INVITE to the first whole key frame. */
  public Duration timeToFirstPicture() {
    Frame first = Wait.found("a picture at " + user, () -> video().frames().stream().findFirst());
    return Duration.ofNanos(first.timeNs() - dialledNs);
  }

  /** Waits for a window that holds sound, be it silence, and meets a condition. */
  public Recording awaitSound(String what, Predicate<Recording> wanted) {
    return awaitSound(what, wanted, new int[0]);
  }

  public Recording awaitTones(int... frequencies) {
    return awaitSound("tones", heard -> heard.hasTones(frequencies), frequencies);
  }

  /** Waits for sound in which these tones are at least 40 dB below the level they are sent at. */
  public Recording awaitNoTones(int... frequencies) {
    return awaitSound(
        "no tones",
        heard -> IntStream.of(frequencies).allMatch(hz -> heard.levelDb(hz) < ABSENT_DB),
        frequencies);
  }

  /** Waits for a fresh picture that meets a condition; on failure the last one is saved. */
  public Picture awaitPicture(String what, Predicate<Picture> wanted) {
    long deadlineNs = System.nanoTime() + Wait.PATIENCE.toNanos();
    Picture picture = video().nextPicture();
    while (!wanted.test(picture)) {
      if (System.nanoTime() > deadlineNs) {
        Path file = Folders.kept("failures/" + call().callId() + ".png");
        picture.save(file);
        throw new AssertionError(user + " never saw " + what + "; the last picture is " + file);
      }
      Wait.pass(Duration.ofMillis(80));
      picture = video().nextPicture();
    }
    return picture;
  }

  public Picture awaitColors(Color... colors) {
    return awaitPicture(Arrays.toString(colors), picture -> picture.shows(colors));
  }

  /** Falls silent for good without a BYE, like a phone that has lost its network. */
  public void vanish() {
    tracks.forEach(Track::close);
  }

  @Override
  public void close() {
    if (call != null) {
      call.close();
    }
    vanish();
    agent.close();
  }

  private Recording awaitSound(String what, Predicate<Recording> wanted, int[] reported) {
    long deadlineNs = System.nanoTime() + Wait.PATIENCE.toNanos();
    while (true) {
      Recording heard = audio.listen(WINDOW);
      if (heard.duration().compareTo(WINDOW.dividedBy(2)) >= 0 && wanted.test(heard)) {
        return heard;
      }
      if (System.nanoTime() > deadlineNs) {
        List<String> levels =
            IntStream.of(reported)
                .mapToObj(hz -> String.format("%d Hz at %.1f dB", hz, heard.levelDb(hz)))
                .toList();
        throw new AssertionError(user + " never heard " + what + "; last " + heard + " " + levels);
      }
    }
  }

  private SipMessage complete(Call started, UnaryOperator<String> sdpOfAck) {
    adopt(started);
    SipMessage response = started.awaitResponse();
    boolean accepted = response.status() == 200;
    started.ack(accepted ? sdpOfAck.apply(response.body()) : "");
    if (accepted) {
      negotiation.follow(started.remoteSdp());
    }
    return response;
  }

  private void adopt(Call adopted) {
    call = adopted;
    adopted.onOffer(negotiation::answer);
    adopted.onRequest(this::observe);
  }

  private void observe(SipMessage request) {
    if (request.method().equals("BYE")) {
      tracks.forEach(track -> track.session.disconnect());
    } else if (request.body().startsWith("v=0")) {
      negotiation.follow(request.sdp());
    } else if (video != null && request.body().contains("picture_fast_update")) {
      video.sendKeyFrame();
    }
  }

  private static @Nullable VideoTrack videoTrack(
      PhoneSetup setup,
      @Nullable Scene scene,
      boolean slides,
      Function<Integer, RtpSession> sessions) {
    VideoTrack.Format format =
        new VideoTrack.Format(setup.videoCodec, setup.fps, setup.feedback, setup.rtcpMux, slides);
    return scene == null ? null : new VideoTrack(format, scene, sessions.apply(90_000));
  }
}
