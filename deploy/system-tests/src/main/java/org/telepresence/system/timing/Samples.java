package org.telepresence.system.timing;

import java.util.Collection;

/** Order statistics of measurements. */
public record Samples(double[] sorted) {
  public static Samples of(Collection<Double> values) {
    if (values.isEmpty()) {
      throw new AssertionError("nothing was measured");
    }
    return new Samples(values.stream().mapToDouble(value -> value).sorted().toArray());
  }

  public double median() {
    return percentile(50);
  }

  /** By nearest rank. */
  public double percentile(double percent) {
    return sorted[Math.max(0, (int) Math.ceil(percent / 100 * sorted.length) - 1)];
  }

  public double max() {
    return percentile(100);
  }
}
