package org.telepresence.system.phone;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.av.Camera;
import org.telepresence.system.av.Ivf;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.Scene;
import org.telepresence.system.av.SceneCamera;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.av.VideoDecoder;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpSession;
import org.telepresence.system.wire.Timer;

/** A phone's camera and screen. */
public final class VideoTrack extends Track {
  /** What is offered on a video line. */
  record Format(VideoCodec codec, int fps, boolean feedback, boolean rtcpMux, boolean slides) {}

  private static final List<String> FEEDBACK =
      List.of("nack", "nack pli", "ccm fir", "ccm tmmbr", "goog-remb");

  private final Format format;
  private final AtomicBoolean keyFrameWanted = new AtomicBoolean();
  private final AtomicLong frameCount = new AtomicLong();

  /** Guarded by itself, as the socket thread must not wait for an encoder. */
  private final List<Frame> frames = new ArrayList<>();

  private final Screen screen;
  private final Object cameraLock = new Object();
  private final AtomicBoolean started = new AtomicBoolean();
  private volatile @Nullable Future<?> clock;
  private volatile boolean keeping = true;
  private volatile Scene scene;
  private @Nullable Camera camera;
  private long dueNs;

  VideoTrack(Format format, Scene firstScene, RtpSession session) {
    super("video", session, format.rtcpMux());
    this.format = format;
    this.scene = firstScene;
    this.screen = new Screen(format.codec());
    this.camera =
        new SceneCamera(
            format.codec(), (frame, timeNs) -> scene.paint(frame, timeNs), format.fps());
    session.onKeyFrameRequest(this::sendKeyFrame);
    session.onPacket(
        new FrameAssembler(format.codec(), session, format.feedback(), this::receive)::add);
  }

  /** Changes what the built-in camera sees; a new size restarts its encoder. */
  public void show(Scene next) {
    scene = next;
  }

  /** Replaces the camera, for example by one that repeats ready frames. */
  public void use(@Nullable Camera next) {
    synchronized (cameraLock) {
      if (camera != null) {
        camera.close();
      }
      camera = next;
    }
  }

  public void sendKeyFrame() {
    keyFrameWanted.set(true);
  }

  /** Whether frames and packets are kept or only counted. */
  public void keep(boolean keep) {
    keeping = keep;
    session.keep(keep);
  }

  /** How many decodable frames have arrived. */
  public long frameCount() {
    return frameCount.get();
  }

  public List<Frame> frames() {
    synchronized (frames) {
      return List.copyOf(frames);
    }
  }

  public List<Frame> framesSince(long timeNs) {
    return frames().stream().filter(frame -> frame.timeNs() >= timeNs).toList();
  }

  /** Frames a second during a window that starts now. */
  public double frameRate(Duration window) {
    long before = frameCount();
    long fromNs = System.nanoTime();
    Wait.pass(window);
    return (frameCount() - before) * 1e9 / (System.nanoTime() - fromNs);
  }

  /** Payload kbit/s during a window that starts now. */
  public double kbps(Duration window) {
    long before = session.byteCount();
    long fromNs = System.nanoTime();
    Wait.pass(window);
    return (session.byteCount() - before) * 8e6 / (System.nanoTime() - fromNs);
  }

  /** Waits for a frame that arrives after this call, and decodes the newest. */
  public Picture nextPicture() {
    long before = frameCount();
    Wait.until("a video frame", () -> frameCount() > before);
    return screen.showLast(frames());
  }

  /** Decodes every frame that has arrived since a {@link System#nanoTime}. */
  public void decodeSince(long timeNs, BiConsumer<Frame, Picture> viewer) {
    List<Frame> all = frames();
    int from = (int) all.stream().filter(frame -> frame.timeNs() < timeNs).count();
    try (VideoDecoder decoder = new VideoDecoder(format.codec())) {
      for (Frame frame : all.subList(Screen.keyFrameAtOrBefore(all, from), all.size())) {
        if (decoder.decode(frame.data()) && frame.timeNs() >= timeNs) {
          viewer.accept(frame, decoder.picture());
        }
      }
    }
  }

  /** Writes all received frames as an IVF file, which the ffmpeg program reads. */
  public void save(Path ivf) {
    Ivf.write(ivf, format.codec(), format.fps(), frames().stream().map(Frame::data).toList());
  }

  @Override
  Optional<Integer> payloadType(Sdp.Media remote) {
    String mode = "packetization-mode=1";
    boolean fragments = format.codec().fmtp.contains(mode);
    return remote.payloadTypes(format.codec().encoding).stream()
        .filter(type -> remote.fmtp(type).contains(mode) == fragments)
        .findFirst();
  }

  @Override
  List<String> lines(Optional<Sdp.Media> offer) {
    VideoCodec codec = format.codec();
    int type = offer.flatMap(this::payloadType).orElse(codec.payloadType);
    String protocol =
        offer.map(Sdp.Media::protocol).orElse(format.feedback() ? "RTP/AVPF" : "RTP/AVP");
    List<String> lines = new ArrayList<>();
    lines.add("m=video " + session.port() + " " + protocol + " " + type);
    lines.add("a=rtpmap:" + type + " " + codec.encoding);
    if (!codec.fmtp.isEmpty()) {
      lines.add("a=fmtp:" + type + " " + codec.fmtp);
    }
    if (format.feedback()) {
      FEEDBACK.forEach(kind -> lines.add("a=rtcp-fb:" + type + " " + kind));
    }
    if (format.slides()) {
      lines.add("a=content:slides");
    }
    return lines;
  }

  @Override
  void negotiated(Sdp.Media remote) {
    if (!started.getAndSet(true)) {
      dueNs = System.nanoTime();
      clock = Timer.PICTURES.every(1_000_000_000L / format.fps(), this::tick);
    }
  }

  @Override
  void close() {
    Optional.ofNullable(clock).ifPresent(running -> running.cancel(false));
    use(null);
    screen.close();
    session.close();
  }

  private void receive(Frame frame) {
    synchronized (frames) {
      if (keeping && (frame.key() || !frames.isEmpty())) {
        frames.add(frame);
      }
    }
    frameCount.incrementAndGet();
  }

  private void tick() {
    long timeNs = dueNs;
    dueNs += 1_000_000_000L / format.fps();
    synchronized (cameraLock) {
      // Like a real camera, it skips frames rather than fall behind.
      if (camera == null || !isSending() || System.nanoTime() - timeNs > 250_000_000) {
        return;
      }
      List<byte[]> payloads =
          VideoPayload.split(format.codec(), camera.next(timeNs, keyFrameWanted.getAndSet(false)));
      for (int i = 0; i < payloads.size(); i++) {
        session.send(
            sendType(), i == payloads.size() - 1, session.timestampAt(timeNs), payloads.get(i));
      }
    }
  }
}
