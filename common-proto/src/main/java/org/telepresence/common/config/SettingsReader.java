package org.telepresence.common.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.text.Text;

/**
 * Builds {@link Settings} from a file, the environment and {@code --set}; what is read later wins.
 * It collects every fault instead of stopping at the first.
 */
public final class SettingsReader {
  private static final String ENVIRONMENT_PREFIX = "TELEPRESENCE_";
  private static final String TRANSPORT = "transport";
  private static final List<String> BRIDGE_KEYS =
      List.of("id", "pin-code", "moderator-pin", "max-participants");
  private static final List<String> USER_KEYS = List.of("name", "password");

  private final Findings findings = new Findings();
  private final Map<String, Object> values = new HashMap<>();
  private final Map<String, BridgeSection> bridges = new HashMap<>();
  private final Map<String, String> users = new HashMap<>();
  private List<Transport> transports = List.of();

  public void readFile(String name, byte[] bytes) {
    List<Entry> global = new ArrayList<>();
    for (Section section : Section.parse(name, FileText.decode(name, bytes, findings), findings)) {
      switch (section.name()) {
        case "global" -> global.addAll(section.entries());
        case "bridge" -> readBridge(section);
        case "user" -> readUser(section);
        default ->
            findings.error(
                section.origin(),
                "unknown section ["
                    + Text.printable(section.name())
                    + "]; expected [global], [bridge] or [user]");
      }
    }
    readGlobal(global);
  }

  /** {@code TELEPRESENCE_TRANSPORT} lists its transports with commas between them. */
  public void readEnvironment(Map<String, String> environment) {
    List<Entry> entries = new ArrayList<>();
    new TreeMap<>(environment)
        .forEach(
            (name, value) -> {
              if (name.startsWith(ENVIRONMENT_PREFIX)) {
                String key =
                    Section.name(name.substring(ENVIRONMENT_PREFIX.length())).replace('_', '-');
                for (String part :
                    key.equals(TRANSPORT) ? value.split(",") : new String[] {value}) {
                  entries.add(new Entry(name, key, part.strip()));
                }
              }
            });
    readGlobal(entries);
  }

  /** Reads the arguments of {@code --set}. */
  public void readAssignments(List<String> assignments) {
    List<Entry> entries = new ArrayList<>();
    for (String assignment : assignments) {
      String[] parts = assignment.split("=", 2);
      if (parts.length == 2) {
        entries.add(new Entry("--set", Section.name(parts[0]), parts[1].strip()));
      } else {
        findings.error("--set", "expected key=value");
      }
    }
    readGlobal(entries);
  }

  public Findings findings() {
    return findings;
  }

  /** Whole only where there is no error. */
  public Settings settings() {
    return new Settings(values, transports, bridges, users);
  }

  private void readGlobal(List<Entry> entries) {
    List<Transport> listed = new ArrayList<>();
    Map<String, Entry> seen = new HashMap<>();
    for (Entry entry : entries) {
      Optional<Key<?>> key = Keys.named(entry.key());
      if (entry.key().equals(TRANSPORT)) {
        parse(entry, Transport.TYPE, false).ifPresent(listed::add);
      } else if (key.isPresent()) {
        parse(entry, key.get()).ifPresent(value -> values.put(entry.key(), value));
        Entry earlier = seen.put(entry.key(), entry);
        if (earlier != null && !earlier.origin().equals(entry.origin())) {
          findings.warning(entry.origin(), entry.key() + " replaces that of " + earlier.origin());
        }
      } else if (BRIDGE_KEYS.contains(entry.key()) || USER_KEYS.contains(entry.key())) {
        String section = USER_KEYS.contains(entry.key()) ? "[user]" : "[bridge]";
        findings.error(entry.origin(), entry.key() + " belongs in a " + section + " section");
      } else {
        Stream<String> names = Keys.all().stream().map(Key::name);
        findings.warning(
            entry.origin(), unknown(entry, Stream.concat(names, Stream.of(TRANSPORT)).toList()));
      }
    }
    if (!listed.isEmpty()) {
      transports = listed.stream().distinct().toList();
    }
  }

  private void readBridge(Section section) {
    Stream<String> perBridge = Keys.all().stream().filter(Key::perBridge).map(Key::name);
    Map<String, Entry> entries =
        strictEntries(section, Stream.concat(BRIDGE_KEYS.stream(), perBridge).toList());
    Map<String, String> overrides = new TreeMap<>();
    for (Entry entry : entries.values()) {
      Keys.named(entry.key())
          .flatMap(key -> parse(entry, key))
          .ifPresent(valid -> overrides.put(entry.key(), entry.value()));
    }
    int maxParticipants =
        Optional.ofNullable(entries.get("max-participants"))
            .flatMap(entry -> parse(entry, Values.integer(0, 100_000), false))
            .orElse(0);
    String pin = pin(entries.get("pin-code"));
    String moderatorPin = pin(entries.get("moderator-pin"));
    if (pin != null && pin.equals(moderatorPin)) {
      findings.error(section.origin(), "moderator-pin must differ from pin-code");
    }
    String id = required(section, entries, "id");
    if (id != null
        && bridges.put(id, new BridgeSection(id, pin, moderatorPin, maxParticipants, overrides))
            != null) {
      findings.error(section.origin(), "a second [bridge] with id " + Text.printable(id));
    }
  }

  private void readUser(Section section) {
    Map<String, Entry> entries = strictEntries(section, USER_KEYS);
    String name = required(section, entries, "name");
    String password = required(section, entries, "password");
    if (name != null && password != null && users.put(name, password) != null) {
      findings.error(section.origin(), "a second [user] with name " + Text.printable(name));
    }
  }

  /** In these sections a mistyped or repeated key could drop a PIN, so either is an error. */
  private Map<String, Entry> strictEntries(Section section, List<String> allowed) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    for (Entry entry : section.entries()) {
      if (allowed.contains(entry.key())) {
        if (entries.putIfAbsent(entry.key(), entry) != null) {
          findings.error(
              entry.origin(), entry.key() + " stands twice in one [" + section.name() + "]");
        }
      } else if (Keys.named(entry.key()).isPresent() || entry.key().equals(TRANSPORT)) {
        findings.error(entry.origin(), entry.key() + " belongs in the [global] section");
      } else {
        findings.error(entry.origin(), unknown(entry, allowed));
      }
    }
    return entries;
  }

  private @Nullable String required(Section section, Map<String, Entry> entries, String key) {
    Entry entry = entries.get(key);
    if (entry == null || entry.value().isEmpty()) {
      findings.error(section.origin(), "[" + section.name() + "] needs " + key);
      return null;
    }
    return entry.value();
  }

  private @Nullable String pin(@Nullable Entry entry) {
    if (entry != null && entry.value().isEmpty()) {
      findings.warning(entry.origin(), entry.key() + " is empty, so there is none");
    }
    return entry == null || entry.value().isEmpty() ? null : entry.value();
  }

  private <T> Optional<T> parse(Entry entry, Key<T> key) {
    return parse(entry, key.type(), key.secret());
  }

  private <T> Optional<T> parse(Entry entry, ValueType<T> type, boolean secret) {
    try {
      return Optional.of(type.parser().apply(entry.value()));
    } catch (IllegalArgumentException e) {
      String shown = secret ? "" : " '" + Text.printable(entry.value()) + "'";
      findings.error(entry.origin(), "bad " + entry.key() + shown + ": expected " + type.allowed());
      return Optional.empty();
    }
  }

  private static String unknown(Entry entry, List<String> names) {
    String typed = Text.printable(entry.key());
    return "unknown key " + typed + "; the nearest is " + Spelling.nearest(typed, names);
  }
}
