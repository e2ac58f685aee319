package org.telepresence.system.bench;

import java.time.Duration;
import java.util.Objects;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;

/** What all benchmarks share: their durations and the product's set-up. */
record Rig(Duration window, Duration warmUp, Duration soak) {
  static final String JAVA_OPTIONS = Objects.requireNonNullElse(System.getenv("JAVA_OPTS"), "");

  /**
   * The product with its shipped JVM options, a 720p30 grid at 2 Mbit/s, and no admission limits.
   */
  Setup product() {
    return Product.configure()
        .javaOptions(JAVA_OPTIONS)
        .set("video-mixed-size", "720p")
        .set("video-fps", 30)
        .set("max-calls-per-source", 10_000)
        .set("video-layout", "grid")
        .set("video-max-upload-bandwidth", 2000);
  }

  /** Lets a new process compile its hot paths under load. */
  void warm() {
    Wait.pass(warmUp);
  }

  /** Lets a warm process adjust to a new load. */
  void settle() {
    Wait.pass(warmUp.dividedBy(5));
  }

  /** The same rig with half the window, for benchmarks of many steps. */
  Rig brief() {
    return new Rig(window.dividedBy(2), warmUp, soak);
  }
}
