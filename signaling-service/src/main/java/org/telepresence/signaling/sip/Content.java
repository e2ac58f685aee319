package org.telepresence.signaling.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.message.SIPMessage;
import java.util.ArrayList;
import java.util.List;

/** The optional headers and the body of a message to send. */
public record Content(List<Header> headers, String type, String body) {
  public static final Content EMPTY = new Content(List.of(), "", "");

  public Content with(String name, String value) {
    return with(List.of(new Header(name, value)));
  }

  public Content with(List<Header> more) {
    List<Header> all = new ArrayList<>(headers);
    all.addAll(more);
    return new Content(all, type, body);
  }

  public Content withBody(String newType, String newBody) {
    return new Content(headers, newType, newBody);
  }

  void addTo(SIPMessage message) {
    headers.forEach(header -> header.addTo(message));
    if (!body.isEmpty()) {
      message.addHeader("Content-Type: " + type);
      message.setMessageContent(body.getBytes(UTF_8));
    }
  }
}
