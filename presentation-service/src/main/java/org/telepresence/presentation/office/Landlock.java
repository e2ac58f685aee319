package org.telepresence.presentation.office;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Linux's unprivileged sandbox, as landlock(7) describes it. */
public final class Landlock {
  /** The C library. A call that returns -1 has failed. */
  interface Libc extends Library {
    long syscall(long number, Object... arguments);

    int prctl(int option, Object... arguments);

    int open(String path, int flags);

    int execvp(String file, String[] arguments);
  }

  private static final long CREATE_RULESET = 444;
  private static final long ADD_RULE = 445;
  private static final long RESTRICT_SELF = 446;
  private static final long ASK_VERSION = 1;
  private static final long PATH_BENEATH = 1;
  private static final long WRITE_FILE = 1 << 1;
  private static final long READ_FILE = 1 << 2;
  private static final long CONNECT_TCP = 1 << 1;
  private static final int FIRST_VERSION_WITH_TCP = 4;
  private static final int NO_NEW_PRIVILEGES = 38;
  private static final int PATH_ONLY_AND_CLOSE_ON_EXEC = 0x200000 | 0x80000;

  private final Libc libc = Native.load("c", Libc.class);

  /** Needs Linux 5.13, and a container runtime that lets the calls through. */
  public static boolean available() {
    try {
      return Platform.isLinux() && new Landlock().version() > 0;
    } catch (LinkageError noNativeAccess) {
      return false;
    }
  }

  /**
   * Replaces this process with a command that can open only these files, and what lies beneath
   * them. From Linux 6.7 it can make no TCP connection either.
   */
  void exec(List<Path> readable, List<Path> writable, List<String> command) throws IOException {
    long network = version() >= FIRST_VERSION_WITH_TCP ? CONNECT_TCP : 0;
    byte[] handled = struct(16).putLong(READ_FILE | WRITE_FILE).putLong(network).array();
    long ruleset = check(libc.syscall(CREATE_RULESET, handled, (long) handled.length, 0L));
    allow(ruleset, readable, READ_FILE);
    allow(ruleset, writable, READ_FILE | WRITE_FILE);
    check(libc.prctl(NO_NEW_PRIVILEGES, 1L, 0L, 0L, 0L));
    check(libc.syscall(RESTRICT_SELF, ruleset, 0L));
    check(libc.execvp(command.get(0), command.toArray(String[]::new)));
  }

  private long version() {
    return libc.syscall(CREATE_RULESET, 0L, 0L, ASK_VERSION);
  }

  private void allow(long ruleset, List<Path> paths, long access) throws IOException {
    for (Path path : paths) {
      if (Files.isDirectory(path) || Files.isRegularFile(path) || path.startsWith("/dev")) {
        int file = libc.open(path.toString(), PATH_ONLY_AND_CLOSE_ON_EXEC);
        byte[] rule = struct(12).putLong(access).putInt(file).array();
        check(libc.syscall(ADD_RULE, ruleset, PATH_BENEATH, rule, 0L));
      }
    }
  }

  private static ByteBuffer struct(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }

  private static long check(long result) throws IOException {
    if (result < 0) {
      throw new IOException("a system call failed with error " + Native.getLastError());
    }
    return result;
  }
}
