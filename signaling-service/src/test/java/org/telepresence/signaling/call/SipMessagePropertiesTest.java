package org.telepresence.signaling.call;

import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.telepresence.signaling.sdp.Sdps;
import org.telepresence.signaling.sip.Mutations;
import org.telepresence.signaling.sip.Wire;

class SipMessagePropertiesTest {
  private static final String NEW_CALL = "To: <sip:10@192.0.2.1>\r\nCall-ID: other";

  @Property(tries = 400, seed = "1")
  void damagedMessagesMeetNoBug(@ForAll("damaged") byte[] data) {
    SipMessageFuzz.fuzzerTestOneInput(data);
  }

  @Provide
  Arbitrary<byte[]> damaged() {
    return Mutations.of(
        request("INVITE", NEW_CALL, ""),
        request("INVITE", NEW_CALL, Sdps.PCMU),
        request("INVITE", SipMessageFuzz.DIALOG, Sdps.PCMU),
        request("UPDATE", SipMessageFuzz.DIALOG, ""),
        request(
            "INFO", SipMessageFuzz.DIALOG + "\r\nContent-Type: application/json", "{\"a\":[1]}"));
  }

  private static String request(String method, String dialog, String body) {
    return Wire.message(
        method + " sip:10@192.0.2.1 SIP/2.0",
        List.of(
            "Via: SIP/2.0/UDP [2001:db8::7]:5070;rport;branch=z9hG4bKf",
            "From: \"Ann\" <sip:ann@example.org>;tag=a",
            dialog,
            "CSeq: 9 " + method,
            "Contact: <sip:ann@192.0.2.7:5070;transport=udp>",
            "Record-Route: <sip:192.0.2.7;lr>",
            "Session-Expires: 90;refresher=uas",
            "Supported: timer",
            "TP-AudioPosition: [1.0f, 0, 0]"),
        body);
  }
}
