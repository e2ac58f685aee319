package org.telepresence.media.audio;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.Codec;
import org.telepresence.media.audio.prompt.Prompts;

/** A room whose ticks and callers run on the test's thread, in simulated time. */
final class SimulatedBridge implements AutoCloseable, AudioRoom.Listener {
  private static final Prompts PROMPTS = new Prompts(Optional.empty());

  final AudioRoom room;
  final List<String> speakers = new ArrayList<>();
  List<String> talking = List.of();
  long nowNs;

  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final List<SimulatedCaller> callers = new ArrayList<>();

  /** Takes settings as {@code key=value}. */
  SimulatedBridge(String... settings) {
    Map<String, String> values = new HashMap<>();
    for (String setting : settings) {
      values.put(setting.split("=", 2)[0], setting.split("=", 2)[1]);
    }
    room =
        new AudioRoom(
            Settings.defaults().with(values),
            this,
            Runnable::run,
            Runnable::run,
            PROMPTS,
            new AudioMetrics(registry));
  }

  /** Takes format parameters as {@code name=value}. */
  SimulatedCaller join(String id, Codec codec, String... parameters) {
    return join(id, codec, 20, parameters);
  }

  SimulatedCaller join(String id, Codec codec, int ptimeMs, String... parameters) {
    SimulatedCaller caller =
        new SimulatedCaller(this, id, codec, ptimeMs, callers.size(), parameters);
    callers.add(caller);
    return caller;
  }

  void runUntil(double seconds) {
    for (; nowNs < Math.round(seconds * 1e9); nowNs += room.tickNs()) {
      for (SimulatedCaller caller : callers) {
        caller.advance(nowNs);
      }
      room.tick(nowNs);
    }
  }

  double count(String name, String... tags) {
    return registry.get("telepresence.audio." + name).tags(tags).counter().count();
  }

  int encoders() {
    return (int) registry.get("telepresence.audio.encoders").gauge().value();
  }

  @Override
  public void onSpeaker(String legId) {
    speakers.add(legId);
  }

  @Override
  public void onTalking(List<String> legIds) {
    talking = legIds;
  }

  @Override
  public void close() {
    room.close();
    callers.forEach(SimulatedCaller::close);
  }
}
