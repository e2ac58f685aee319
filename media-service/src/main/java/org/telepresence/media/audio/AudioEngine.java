package org.telepresence.media.audio;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.telepresence.common.config.AudioKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.common.config.SipKeys;
import org.telepresence.common.media.Codec;
import org.telepresence.media.audio.codec.Codecs;
import org.telepresence.media.audio.prompt.Prompts;

/**
 * Mixes all of a node's bridges on one thread per core. Only the constructor and {@link #close}
 * block. Calls come from one thread at a time.
 */
public final class AudioEngine implements AutoCloseable {
  private record Worker(MixerClock clock, List<AudioRoom> rooms) {
    int burden() {
      rooms.removeIf(AudioRoom::released);
      return rooms.stream().mapToInt(room -> 1 + room.size()).sum();
    }
  }

  private final List<Worker> workers = new ArrayList<>();

  /** Opens and closes 3D devices, which takes too long for a tick. Its thread ends when idle. */
  private final ExecutorService devices =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          work -> new Thread(work, "audio-devices"));

  private final Set<Codec> codecs;
  private final Prompts prompts;
  private final AudioMetrics metrics;

  public AudioEngine(Settings settings, MeterRegistry registry, Consumer<String> console) {
    prompts = new Prompts(settings.get(AudioKeys.PROMPTS_FOLDER));
    codecs = Codecs.available(settings.get(SipKeys.CODECS), console);
    metrics = new AudioMetrics(registry);
    for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
      workers.add(new Worker(new MixerClock("audio-mixer-" + i, metrics), new ArrayList<>()));
    }
  }

  /** The audio codecs that work on this machine. */
  public Set<Codec> codecs() {
    return codecs;
  }

  public AudioRoom open(Settings bridge, AudioRoom.Listener listener) {
    Worker worker = Collections.min(workers, Comparator.comparingInt(Worker::burden));
    AudioRoom room = new AudioRoom(bridge, listener, worker.clock(), devices, prompts, metrics);
    worker.rooms().add(room);
    worker.clock().add(room);
    return room;
  }

  /** The share of the mixing threads' time that was in use in the last second. */
  public double load() {
    return workers.stream().mapToDouble(worker -> worker.clock().load()).average().orElse(0);
  }

  /** Closes every room, and waits for the threads to end. */
  @Override
  public void close() {
    workers.forEach(worker -> worker.clock().close());
    devices.shutdown();
  }
}
