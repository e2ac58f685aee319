package org.telepresence.media.record;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_copy;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.ShortPointer;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.VideoSize;
import org.telepresence.media.natives.Ffmpeg;

/**
 * What the mixers have made and the recorder has not yet encoded, in reused buffers. Few pictures
 * may wait and much sound, so a recorder that falls behind loses pictures and catches up. The two
 * mixers share no lock but the queue's.
 */
final class Backlog implements AutoCloseable {
  static final Duration MAX_SOUND = Duration.ofSeconds(10);
  static final int MAX_PICTURES = 8;

  /** One tick of a mixer. */
  abstract static sealed class Item {
    long timeNs;
  }

  /** Interleaved samples, outside the Java heap, which a stalled disk must not fill. */
  static final class Sound extends Item {
    ShortPointer samples = new ShortPointer();
    int frames;
    int sampleRate;
    int channels;

    long durationNs() {
      return frames * 1_000_000_000L / sampleRate;
    }
  }

  /** A copy of the canvas. */
  static final class Picture extends Item {
    final AVFrame frame;

    Picture(AVFrame frame) {
      this.frame = frame;
    }
  }

  private static final Item END = new Sound();

  private final VideoSize size;
  private final BlockingQueue<Item> items = new LinkedBlockingQueue<>();
  private final Queue<Sound> freeSounds = new ConcurrentLinkedQueue<>();
  private final AtomicLong soundNs = new AtomicLong();
  private final Queue<Picture> freePictures = new ConcurrentLinkedQueue<>();

  /** The locks of these two keep an item from being freed while it is filled. */
  private final Queue<Picture> allPictures = new ArrayDeque<>();

  private final Queue<Sound> allSounds = new ArrayDeque<>();

  private volatile boolean ended;

  Backlog(VideoSize size) {
    this.size = size;
  }

  /** False if too much sound is waiting. */
  boolean addSound(short[] samples, int frames, int sampleRate, int channels, long timeNs) {
    synchronized (allSounds) {
      if (ended) {
        return true;
      } else if (soundNs.get() >= MAX_SOUND.toNanos()) {
        return false;
      }
      Sound sound = freeSounds.poll();
      if (sound == null) {
        sound = new Sound();
        allSounds.add(sound);
      }
      int count = frames * channels;
      if (sound.samples.capacity() < count) {
        sound.samples.close();
        sound.samples = new ShortPointer((long) count);
      }
      sound.samples.position(0).put(samples, 0, count);
      sound.frames = frames;
      sound.sampleRate = sampleRate;
      sound.channels = channels;
      sound.timeNs = timeNs;
      soundNs.addAndGet(sound.durationNs());
      return items.add(sound);
    }
  }

  /** False if too many pictures are waiting. */
  boolean addPicture(AVFrame canvas, long timeNs) {
    synchronized (allPictures) {
      if (ended) {
        return true;
      }
      Picture picture = freePictures.poll();
      if (picture == null) {
        if (allPictures.size() == MAX_PICTURES) {
          return false;
        }
        picture = new Picture(PictureTrack.newFrame(size));
        allPictures.add(picture);
      }
      Ffmpeg.check(av_frame_copy(picture.frame, canvas), "copy the canvas");
      picture.timeNs = timeNs;
      return items.add(picture);
    }
  }

  /** The oldest item, or null after the last. */
  @Nullable Item take() throws InterruptedException {
    Item item = items.take();
    return item == END ? null : item;
  }

  void recycle(Item item) {
    if (item instanceof Sound sound) {
      soundNs.addAndGet(-sound.durationNs());
      freeSounds.add(sound);
    } else if (item instanceof Picture picture) {
      freePictures.add(picture);
    }
  }

  int size() {
    return items.size();
  }

  /** Whatever comes later is ignored. */
  void end() {
    ended = true;
    items.add(END);
  }

  @Override
  public void close() {
    synchronized (allPictures) {
      ended = true;
      allPictures.forEach(picture -> av_frame_free(picture.frame));
      allPictures.clear();
    }
    synchronized (allSounds) {
      allSounds.forEach(sound -> sound.samples.close());
      allSounds.clear();
    }
    items.clear();
  }
}
