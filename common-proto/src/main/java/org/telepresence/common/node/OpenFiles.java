package org.telepresence.common.node;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;

/**
 * Divides the process's limit on open files, so that peers cannot take those that recordings, the
 * cluster and the health port need.
 */
public final class OpenFiles {
  private OpenFiles() {}

  /** How many sockets signaling's connections may have, and as many again media's ports. */
  public static long share() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
            && unix.getMaxFileDescriptorCount() > 0
        ? unix.getMaxFileDescriptorCount() / 5 * 2
        : Integer.MAX_VALUE;
  }
}
