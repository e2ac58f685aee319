package org.telepresence.presentation;

import java.nio.charset.StandardCharsets;
import org.telepresence.common.bus.Refusal;

/** Any bytes under any name are a kind of file, or refused as invalid. */
public final class FileKindFuzz {
  private FileKindFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    String name = new String(data, StandardCharsets.UTF_8);
    if (!FileKind.officeExtension(name).matches("[a-z]{3,4}")) {
      throw new AssertionError("a name reached the path");
    }
    try {
      FileKind.of(data, name);
    } catch (Refusal refusal) {
      if (refusal.reason() != Refusal.Reason.INVALID) {
        throw refusal;
      }
    }
  }
}
