package org.telepresence.media.transport;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.util.Arrays;

/** Other people's programs, which some tests need. */
public final class Programs {
  private Programs() {}

  public static void assumeInstalled(String name) {
    assumeTrue(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> new File(folder, name).canExecute()),
        name + " is not installed");
  }
}
