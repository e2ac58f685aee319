package org.telepresence.media.video;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.VideoSize;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.media.stream.LipSync;
import org.telepresence.media.stream.VideoFeed;
import org.telepresence.media.stream.VideoLink;
import org.telepresence.media.stream.VideoTap;
import org.telepresence.media.video.codec.Decoder;
import org.telepresence.media.video.input.SuppliedPictures;
import org.telepresence.media.video.work.Strand;

/** One bridge's picture. No call blocks: each is carried out in order on the room's strand. */
public final class VideoRoom implements AutoCloseable {
  /** Called on a video thread. */
  public interface Listener {
    /** A caller's tile has a new centre; each number is from -1 (left, top) to 1. */
    void onTilePlaced(String legId, float x, float y);

    /** Pictures began or ceased to come on a caller's slides stream. */
    void onScreenShare(String legId, boolean on);
  }

  private static final VideoSize MAX_SLIDE = new VideoSize(4096, 4096);

  private final Settings bridge;
  private final Workshop workshop;
  private final Consumer<VideoRoom> onClose;
  private final Strand strand;
  private final Stage stage;
  private final Mixer mixer;
  private @Nullable SuppliedPictures slide;

  VideoRoom(Settings bridge, Listener listener, Workshop workshop, Consumer<VideoRoom> onClose) {
    this.bridge = bridge;
    this.workshop = workshop;
    this.onClose = onClose;
    strand = new Strand(workshop.pool());
    stage = new Stage(bridge, listener);
    mixer = new Mixer(bridge, stage, workshop, strand);
  }

  /** The caller has a tile from their first {@link VideoMember#update}. */
  public VideoMember join(String legId, VideoLink camera, VideoLink slides, LipSync lipSync) {
    Attendee attendee = new Attendee(legId, camera, slides, lipSync, bridge, workshop);
    change(() -> stage.add(attendee));
    return new VideoMember(attendee, this::change, () -> stage.remove(attendee));
  }

  /** Takes the layout, the pinned caller, the card and the recording mark. */
  public void apply(BridgePlan plan) {
    change(() -> stage.apply(plan));
  }

  public void setSpeaker(String legId) {
    change(() -> stage.setSpeaker(legId));
  }

  public void setTalking(List<String> legIds) {
    List<String> copy = List.copyOf(legIds);
    change(() -> stage.setTalking(copy));
  }

  /**
   * Puts a slide in the main tile, or with null takes it away. If the bytes are no JPEG the future
   * fails with {@link IllegalArgumentException}, and the last slide stays.
   */
  public CompletableFuture<Void> showSlide(byte @Nullable [] jpeg) {
    return CompletableFuture.runAsync(
        () -> {
          if (!mixer.closed()) {
            replaceSlide(jpeg);
            mixer.stageChanged();
          }
        },
        strand);
  }

  private void replaceSlide(byte @Nullable [] jpeg) {
    if (jpeg == null) {
      if (slide != null) {
        stage.withdraw(slide);
        slide = null;
      }
      return;
    }
    try (Decoder decoder = new Decoder(MAX_SLIDE, false)) {
      decoder.decodeJpeg(jpeg);
      AVFrame picture = decoder.picture();
      if (picture == null) {
        throw new IllegalArgumentException(
            "the slide is not a JPEG picture of at most " + MAX_SLIDE);
      }
      slide = slide == null ? new SuppliedPictures() : slide;
      slide.supply(picture);
      stage.feature(slide, true);
    }
  }

  /** The feed takes the main tile with its first picture. */
  public VideoFeed openFeed() {
    SuppliedPictures pictures = new SuppliedPictures();
    change(() -> stage.adopt(pictures));
    return new VideoFeed() {
      private boolean begun;

      @Override
      public synchronized void show(AVFrame picture) {
        if (!begun) {
          begun = true;
          change(() -> stage.feature(pictures, false));
        }
        pictures.supply(picture);
      }

      @Override
      public synchronized void close() {
        begun = true;
        // Also once the room has closed, since a picture may have come after that.
        strand.execute(
            () -> {
              stage.withdraw(pictures);
              mixer.stageChanged();
            });
      }
    };
  }

  public void setTap(@Nullable VideoTap tap) {
    change(() -> mixer.setTap(tap));
  }

  /** The mixed picture as a JPEG file. */
  public CompletableFuture<byte[]> snapshot() {
    CompletableFuture<byte[]> jpeg = new CompletableFuture<>();
    strand.execute(() -> mixer.snapshot(jpeg));
    return jpeg;
  }

  @Override
  public void close() {
    onClose.accept(this);
    strand.execute(mixer::close);
  }

  private void change(Runnable command) {
    strand.execute(
        () -> {
          if (!mixer.closed()) {
            command.run();
            mixer.stageChanged();
          }
        });
  }
}
