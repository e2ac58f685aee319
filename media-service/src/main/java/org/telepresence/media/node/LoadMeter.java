package org.telepresence.media.node;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import org.telepresence.common.config.NodeKeys;
import org.telepresence.common.config.Settings;

/**
 * How busy the node is: its share of the processors or of the audio tick, whichever is larger,
 * smoothed so that a burst of key frames or of compilation turns no caller away.
 */
final class LoadMeter {
  private static final double SMOOTHING_NS = 5e9;

  private final int cores;
  private final double maxLoad;
  private final int maxCalls;
  private boolean sampled;
  private long lastNs;
  private long lastCpuNs;
  private volatile double value;

  LoadMeter(Settings settings, int cores) {
    this.cores = cores;
    this.maxLoad = settings.get(NodeKeys.MEDIA_MAX_LOAD);
    this.maxCalls = settings.get(NodeKeys.MEDIA_MAX_CALLS);
  }

  static long processCpuNs() {
    return ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
        .getProcessCpuTime();
  }

  void sample(long nowNs, long cpuNs, double audioLoad) {
    long elapsedNs = nowNs - lastNs;
    if (sampled && elapsedNs > 0) {
      double cpu = (double) (cpuNs - lastCpuNs) / elapsedNs / cores;
      double latest = Math.min(1, Math.max(cpu, audioLoad));
      double previous = value;
      value = previous + (latest - previous) * (1 - Math.exp(-elapsedNs / SMOOTHING_NS));
    }
    sampled = true;
    lastNs = nowNs;
    lastCpuNs = cpuNs;
  }

  int cores() {
    return cores;
  }

  /** Any thread. */
  double value() {
    return value;
  }

  /** A node without calls has none to harm, whatever keeps it busy. */
  boolean full(int calls) {
    return (calls > 0 && maxLoad > 0 && value >= maxLoad) || !admits(calls);
  }

  /** Reports lag behind a burst of calls, so the count is also checked for each new one. */
  boolean admits(int calls) {
    return maxCalls == 0 || calls < maxCalls;
  }
}
