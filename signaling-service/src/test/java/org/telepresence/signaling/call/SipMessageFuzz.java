package org.telepresence.signaling.call;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import org.telepresence.signaling.sip.SimulatedPeer;
import org.telepresence.signaling.sip.Wire;

/** Any bytes, outside a call and inside one, meet no bug and leave nothing behind. */
public final class SipMessageFuzz {
  /** Stands for the To and Call-ID lines of the call in progress. */
  static final String DIALOG = "X-Dialog: here";

  private static CallRig rig = new CallRig();

  private SipMessageFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    SimulatedPeer peer = rig.peer();
    Wire ok = rig.connect(peer);
    FakeSeat first = rig.seat;
    String dialog = "To: " + ok.header("To") + "\r\nCall-ID: " + ok.header("Call-ID");
    byte[] message = new String(data, ISO_8859_1).replace(DIALOG, dialog).getBytes(ISO_8859_1);
    try {
      rig.transactions.receive(message, peer.flow());
      first.call.hangUp("done");
      rig.seat.call.hangUp("done");
      rig.assertNothingIsLeft();
      assertThat(peer.received).noneMatch(wire -> wire.startLine().contains("500 Server Internal"));
    } catch (AssertionError | RuntimeException failure) {
      rig = new CallRig();
      throw failure;
    }
  }
}
