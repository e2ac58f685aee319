package org.telepresence.media.ice;

import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.ice4j.StackProperties;

/** ice4j's process-wide settings. It reads them once, so they are set before its first use. */
public final class Ice4j {
  /** Held because the log manager forgets the level of a logger that nobody refers to. */
  private static final List<Logger> QUIETENED =
      List.of(Logger.getLogger("org.ice4j"), Logger.getLogger("org.jitsi"));

  private Ice4j() {}

  /** Loads nothing of the library. */
  public static void configure() {
    // By default it asks the cloud's metadata address for a public address.
    System.setProperty("ice4j.harvest.mapping.aws.enabled", "false");
    System.setProperty("ice4j.consent-freshness.interval", "5 seconds");
    System.setProperty(StackProperties.ALWAYS_SIGN, "true");
    QUIETENED.forEach(logger -> logger.setLevel(Level.WARNING));
  }

  /** Loads the library, which takes a second or so. Blocks. */
  public static void warmUp() {
    CheckAgent.create(IceCredentials.random()).free();
  }
}
