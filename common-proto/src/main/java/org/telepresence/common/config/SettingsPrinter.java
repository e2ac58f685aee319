package org.telepresence.common.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;

/** Writes settings in the file's syntax: sorted, in canonical spelling, with secrets masked. */
public final class SettingsPrinter {
  private SettingsPrinter() {}

  public static String print(Settings settings) {
    List<String> global = new ArrayList<>();
    Keys.all().forEach(key -> global.add(line(settings, key)));
    for (Transport transport : settings.transports()) {
      global.add(line("transport", Transport.TYPE.printer().apply(transport)));
    }
    StringBuilder text = new StringBuilder(section("global", global));
    for (BridgeSection bridge : new TreeMap<>(settings.bridges()).values()) {
      text.append('\n').append(section("bridge", lines(settings, bridge)));
    }
    for (String name : new TreeSet<>(settings.users().keySet())) {
      List<String> lines = List.of(line("name", name), line("password", Settings.MASK));
      text.append('\n').append(section("user", lines));
    }
    return text.toString();
  }

  private static List<String> lines(Settings settings, BridgeSection bridge) {
    List<String> lines = new ArrayList<>(List.of(line("id", bridge.id())));
    if (bridge.pin() != null) {
      lines.add(line("pin-code", Settings.MASK));
    }
    if (bridge.moderatorPin() != null) {
      lines.add(line("moderator-pin", Settings.MASK));
    }
    if (bridge.maxParticipants() > 0) {
      lines.add(line("max-participants", String.valueOf(bridge.maxParticipants())));
    }
    Map<String, String> overrides = bridge.overrides();
    Settings own = settings.with(overrides);
    for (String name : overrides.keySet()) {
      lines.add(line(own, Keys.named(name).orElseThrow()));
    }
    return lines;
  }

  private static <T> String line(Settings settings, Key<T> key) {
    T value = settings.get(key);
    // A STUN server masks its own password.
    boolean masked =
        key.secret()
            && !value.equals(Optional.empty())
            && !key.name().equals(NetworkKeys.STUN_SERVER.name());
    return line(key.name(), masked ? Settings.MASK : key.type().printer().apply(value));
  }

  private static String line(String key, String value) {
    return (key + " = " + Section.quote(value)).stripTrailing();
  }

  private static String section(String name, List<String> lines) {
    return "[" + name + "]\n" + String.join("\n", new TreeSet<>(lines)) + "\n";
  }
}
