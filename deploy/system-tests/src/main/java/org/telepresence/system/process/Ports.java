package org.telepresence.system.process;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.stream.IntStream;

/** Hands out loopback ports below the kernel's ephemeral range, so nothing takes them by chance. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";
  private static final int FIRST = 10_000;
  private static final int END = 32_000;
  private static int next = FIRST + (int) (ProcessHandle.current().pid() % 20) * 1000;

  private Ports() {}

  public static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  /** An even port that is free for UDP and TCP, as is the one after it. */
  public static int free() {
    return block(2);
  }

  /** The first, even, port of a run of free ones. */
  public static synchronized int block(int count) {
    for (int tried = 0; tried < END - FIRST; tried += count) {
      int first = next + count > END ? FIRST : next;
      next = first + count + count % 2;
      if (IntStream.range(first, first + count).allMatch(Ports::isFree)) {
        return first;
      }
    }
    throw new IllegalStateException("no run of " + count + " free ports");
  }

  public static boolean isFree(int port) {
    try (DatagramSocket udp = new DatagramSocket(null);
        ServerSocket tcp = new ServerSocket()) {
      udp.bind(loopback(port));
      tcp.bind(loopback(port));
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
