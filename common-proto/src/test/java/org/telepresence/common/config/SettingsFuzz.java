package org.telepresence.common.config;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Any bytes give printable settings, or faults of one line each. */
public final class SettingsFuzz {
  private SettingsFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    SettingsReader reader = new SettingsReader();
    reader.readFile("fuzz.cfg", data);
    String printed = SettingsPrinter.print(reader.settings());
    if (printed.isEmpty() || reader.findings().errors().stream().anyMatch(e -> e.contains("\n"))) {
      throw new AssertionError("a fault of more than one line");
    }
    new SettingsReader().readFile("printed.cfg", printed.getBytes(UTF_8));
  }
}
