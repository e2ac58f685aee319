package org.telepresence.signaling.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.signaling.sdp.Sdps;

@Tag("slow")
class CallCeilingTest {
  @Test
  void noHeapRaisesANodePast20000Calls() {
    CallRig rig = new CallRig(Map.of("max-calls-per-source", "30000"), 65_536);
    for (int i = 0; i < 20_000; i++) {
      rig.connect(rig.peer());
    }

    assertThat(rig.peer().request("INVITE", Sdps.PCMU).startLine()).endsWith("503 Too Many Calls");
  }
}
