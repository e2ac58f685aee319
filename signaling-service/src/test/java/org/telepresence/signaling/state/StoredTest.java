package org.telepresence.signaling.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.Participant;

class StoredTest {
  private final Catalog catalog =
      new Catalog(Settings.defaults(), new Secrets(Settings.defaults()));

  @Property(seed = "1", tries = 100)
  void aRecordSurvivesTheRoundTripWhateverItsNames(@ForAll String text) {
    String name = text + "\r\n";
    Member ann = member("ann", name);
    Member zoe = member("zoe", name);
    Stored written = Stored.encode(bridge(name, zoe, ann), null);
    Stored read = Stored.decode(written.text(), null);
    assertThat(read.bridge()).isEqualTo(written.bridge());

    BridgeRecord changed = bridge(name, zoe, ann.withMuted(true), member("bob", "Bob"));
    Stored reread = Stored.decode(Stored.encode(changed, written).text(), read);
    assertThat(reread.bridge()).isEqualTo(changed);
    assertThat(reread.bridge().members().keySet()).containsExactly("zoe", "ann", "bob");
    assertThat(reread.bridge().members().get("zoe")).isSameAs(read.bridge().members().get("zoe"));
  }

  private BridgeRecord bridge(String id, Member... members) {
    Map<String, Member> byId = new LinkedHashMap<>();
    for (Member member : members) {
      byId.put(member.id(), member);
    }
    return catalog.idle(id, Definition.OPEN).withMembers(byId);
  }

  private static Member member(String id, String name) {
    Participant look = new Participant(name, "", false, false, 1, null, null);
    return new Member(id, "node", "call", "sip:a@b", "a", false, false, 1, look, null, false, null);
  }
}
