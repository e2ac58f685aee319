package org.telepresence.media.video;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoKeys;
import org.telepresence.common.media.Participant;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.media.stream.LipSync;
import org.telepresence.media.stream.ReceivedPacket;
import org.telepresence.media.stream.VideoLink;
import org.telepresence.media.video.input.FrameBudget;
import org.telepresence.media.video.input.IncomingVideo;
import org.telepresence.media.video.output.Viewer;
import org.telepresence.media.video.overlay.Caption;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.work.VideoMetrics;

/** One leg's streams and state. But for connecting and disconnecting, it is the room's strand's. */
final class Attendee implements AutoCloseable {
  /** What a camera is asked to keep to while nobody sees it, and the least for any tile. */
  private static final int MIN_BITRATE = 150_000;

  /** Generous, because a sender spends them on a larger picture than the tile's. */
  private static final double BITS_PER_TILE_PIXEL = 0.2;

  private final String legId;
  private final VideoLink cameraLink;
  private final VideoLink slidesLink;
  private final IncomingVideo camera;
  private final IncomingVideo screen;
  private final Viewer viewer;
  private final int fps;
  private @Nullable Participant participant;
  private boolean configured;
  private boolean sendsCamera;
  private boolean sendsScreen;
  private int senderLimit;
  private boolean connected;

  Attendee(
      String legId,
      VideoLink cameraLink,
      VideoLink slidesLink,
      LipSync lipSync,
      Settings bridge,
      Workshop workshop) {
    FrameBudget budget = workshop.frameBudget();
    VideoMetrics metrics = workshop.metrics();
    this.legId = legId;
    this.cameraLink = cameraLink;
    this.slidesLink = slidesLink;
    camera =
        new IncomingVideo(
            bridge, cameraLink::requestKeyFrame, lipSync, budget, metrics, System::nanoTime);
    // A screen has no lips, and its large frames must not hold the voice back.
    screen =
        new IncomingVideo(
            bridge, slidesLink::requestKeyFrame, new LipSync(), budget, metrics, System::nanoTime);
    viewer = new Viewer(cameraLink);
    fps = Math.min(30, bridge.get(VideoKeys.FPS));
  }

  synchronized void connect() {
    connected = true;
    cameraLink.setReceiver(new Receiver(camera, viewer::requestKeyFrame));
    slidesLink.setReceiver(new Receiver(screen, () -> {}));
  }

  /** After this, the links are another room's to use. */
  synchronized void disconnect() {
    if (connected) {
      limitSender(0);
      connected = false;
      viewer.configure(null);
      cameraLink.setReceiver(null);
      slidesLink.setReceiver(null);
    }
  }

  synchronized void configure(@Nullable StreamPlan cameraPlan, @Nullable StreamPlan slidesPlan) {
    configured = true;
    sendsCamera = cameraPlan != null && cameraPlan.receive();
    sendsScreen = slidesPlan != null && slidesPlan.receive();
    if (connected) {
      viewer.configure(cameraPlan);
    }
  }

  void update(Participant next) {
    participant = next;
  }

  String legId() {
    return legId;
  }

  Viewer viewer() {
    return viewer;
  }

  /** Whether the caller has been introduced, and so has a tile. */
  boolean present() {
    return participant != null;
  }

  /** Null while the camera is off or there is none. */
  @Nullable IncomingVideo camera() {
    return sendsCamera && participant != null && !participant.cameraOff() ? camera : null;
  }

  IncomingVideo screen() {
    return screen;
  }

  boolean sendsScreen() {
    return sendsScreen;
  }

  Caption caption(boolean talking) {
    return participant == null
        ? new Caption("", "", false, false)
        : new Caption(
            participant.name(),
            participant.jobTitle(),
            participant.muted(),
            talking && !participant.muted());
  }

  /**
   * Decodes the camera only if it is seen, and asks for no more than its tile needs.
   *
   * @param tile null while nobody sees it
   */
  void showCamera(@Nullable Rect tile, Rect canvas) {
    // Until both are known the stream stays open, or its first key frame could be lost.
    if (!configured || participant == null) {
      return;
    }
    camera.setOnScreen(tile != null && camera() != null);
    if (!sendsCamera || (tile != null && tile.area() * 4 > canvas.area())) {
      limitSender(0);
    } else {
      int needed = tile == null ? 0 : (int) (tile.area() * BITS_PER_TILE_PIXEL * fps);
      limitSender(Math.max(MIN_BITRATE, needed));
    }
  }

  /** A screen that is not yet shared stays open for its first key frame. */
  void showScreen(boolean seen) {
    if (configured) {
      screen.setOnScreen(sendsScreen && seen);
    }
  }

  private synchronized void limitSender(int bitrate) {
    if (connected && bitrate != senderLimit) {
      senderLimit = bitrate;
      cameraLink.limitSender(bitrate);
    }
  }

  @Override
  public void close() {
    disconnect();
    camera.close();
    screen.close();
  }

  private record Receiver(IncomingVideo video, Runnable keyFrameWanted)
      implements VideoLink.Receiver {
    @Override
    public void onPacket(ReceivedPacket packet) {
      video.onPacket(packet);
    }

    @Override
    public void onLoss() {
      video.onLoss();
    }

    @Override
    public void onKeyFrameRequest() {
      keyFrameWanted.run();
    }
  }
}
