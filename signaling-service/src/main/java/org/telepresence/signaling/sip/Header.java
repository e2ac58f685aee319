package org.telepresence.signaling.sip;

import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.message.SIPMessage;
import org.telepresence.common.text.Text;

/** A header to send. Whatever its value holds, it stays one line. */
public record Header(String name, String value) {
  /** As a quoted string (RFC 3261, 25.1). */
  public static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  void addTo(SIPMessage message) {
    ExtensionHeaderImpl header = new ExtensionHeaderImpl(name);
    header.setValue(Text.oneLine(value));
    message.addHeader(header);
  }
}
