package org.telepresence.media.playback;

import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.Settings;
import org.telepresence.media.natives.Ffmpeg;
import org.telepresence.media.stream.AudioFeed;
import org.telepresence.media.stream.VideoFeed;

/**
 * Plays one file once. It advances only as the audio mixer reads it, so it must be the room's feed
 * even when the file has no sound. Thread-safe, and no method blocks.
 */
public final class FilePlayer implements AudioFeed, AutoCloseable {
  private interface Part {
    void play() throws InterruptedException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(FilePlayer.class);

  /** Pictures this far behind the sound are given up until the next key frame. */
  private static final double MAX_LATE_SECONDS = 0.5;

  private static final Executor OWN_THREAD =
      task -> {
        Thread thread = new Thread(task, "player");
        thread.setDaemon(true);
        thread.start();
      };

  private final @Nullable TrackReader sound;
  private final @Nullable TrackReader pictures;
  private final int sampleRate;
  private final Playhead playhead;
  private final AtomicBoolean started = new AtomicBoolean();

  private FilePlayer(Path file, int sampleRate) {
    Ffmpeg.load();
    this.sampleRate = sampleRate;
    this.playhead = new Playhead(sampleRate);
    this.sound = TrackReader.open(file, AVMEDIA_TYPE_AUDIO);
    try {
      this.pictures = TrackReader.open(file, AVMEDIA_TYPE_VIDEO);
    } catch (Refusal changedMeanwhile) {
      if (sound != null) {
        sound.close();
      }
      throw changedMeanwhile;
    }
    if (sound == null && pictures == null) {
      throw new Refusal(Refusal.Reason.INVALID, "file: has no sound or picture that can be played");
    }
  }

  /**
   * Opens a file of {@code play-folder}. Fails with a bare {@link Refusal}: {@code FORBIDDEN}
   * without that setting, else {@code NOT_FOUND} or {@code INVALID}.
   */
  public static CompletableFuture<FilePlayer> open(Settings settings, String name, int sampleRate) {
    CompletableFuture<FilePlayer> opened = new CompletableFuture<>();
    OWN_THREAD.execute(
        () -> {
          try {
            opened.complete(new FilePlayer(PlayFolder.find(settings, name), sampleRate));
          } catch (RuntimeException e) {
            opened.completeExceptionally(e);
          }
        });
    return opened;
  }

  public boolean hasVideo() {
    return pictures != null;
  }

  /**
   * Starts playing; the player closes the feed. The result never fails, and completes once the file
   * has ended or {@link #close} has stopped it, with everything freed.
   */
  public CompletableFuture<Void> start(@Nullable VideoFeed feed) {
    boolean first = started.compareAndSet(false, true);
    CompletableFuture<Void> ended =
        first
            ? CompletableFuture.allOf(run(this::playSound), run(() -> playPictures(feed)))
            : CompletableFuture.completedFuture(null);
    return feed == null ? ended : ended.thenRun(feed::close);
  }

  @Override
  public int read(short[] samples, int frames) {
    return playhead.read(samples, frames);
  }

  /** How far the mixer has played. */
  double playedSeconds() {
    return playhead.playedSeconds();
  }

  @Override
  public void close() {
    playhead.stop();
    // A player that never ran still has its file to close.
    var unused = start(null);
  }

  private void playSound() throws InterruptedException {
    try (TrackReader track = sound;
        SoundPlayback playback = new SoundPlayback(playhead, sampleRate)) {
      if (track != null) {
        playback.decode(track);
      }
    } finally {
      playhead.endSound();
    }
    playhead.awaitPlayed(playhead.writtenSeconds());
  }

  private void playPictures(@Nullable VideoFeed feed) throws InterruptedException {
    double endSeconds = 0;
    try (TrackReader track = pictures) {
      if (track == null || feed == null) {
        return;
      }
      for (AVFrame picture = track.next(); picture != null; picture = track.next()) {
        double seconds = Double.isNaN(track.seconds()) ? endSeconds : track.seconds();
        if (!playhead.awaitPlayed(seconds)) {
          return;
        }
        feed.show(picture);
        endSeconds = seconds + track.frameSeconds();
        if (playedSeconds() - seconds > MAX_LATE_SECONDS) {
          track.skipToKeyFrame();
        }
      }
    }
    playhead.awaitPlayed(endSeconds);
  }

  private CompletableFuture<Void> run(Part part) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            part.play();
          } catch (InterruptedException | RuntimeException e) {
            LOG.error("Playback failed", e);
            playhead.stop();
          }
        },
        OWN_THREAD);
  }
}
