package org.telepresence.signaling.state;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Json;

/**
 * A record with its text in the shared map: a line of JSON for the bridge, then one for each
 * member. The lines of unchanged members are taken over from the version before, so a change to a
 * bridge of hundreds encodes or decodes one member, not all.
 *
 * @param lines each member's line, by id
 */
record Stored(String text, BridgeRecord bridge, Map<String, String> lines) {

  static Stored encode(BridgeRecord bridge, @Nullable Stored before) {
    Map<String, String> lines = new HashMap<>();
    StringJoiner text = new StringJoiner("\n").add(Json.encode(bridge.withMembers(Map.of())));
    for (Member member : bridge.members().values()) {
      String known =
          before != null && member.equals(before.bridge.members().get(member.id()))
              ? before.lines.get(member.id())
              : null;
      String line = known != null ? known : Json.encode(member);
      lines.put(member.id(), line);
      text.add(line);
    }
    return new Stored(text.toString(), bridge, lines);
  }

  static Stored decode(String text, @Nullable Stored before) {
    Map<String, Member> known = new HashMap<>();
    if (before != null) {
      before.bridge.members().forEach((id, member) -> known.put(before.lines.get(id), member));
    }
    List<String> all = text.lines().toList();
    Map<String, Member> members = new LinkedHashMap<>();
    Map<String, String> lines = new HashMap<>();
    for (String line : all.subList(1, all.size())) {
      Member member = known.computeIfAbsent(line, json -> Json.decode(json, Member.class));
      members.put(member.id(), member);
      lines.put(member.id(), line);
    }
    BridgeRecord head = Json.decode(all.get(0), BridgeRecord.class);
    return new Stored(text, head.withMembers(Collections.unmodifiableMap(members)), lines);
  }
}
