package org.telepresence.system.sip;

import java.util.ArrayList;
import java.util.List;
import org.telepresence.system.agent.SipMessage;

/** Any number of calls on one TCP connection, from a loopback address of its own. */
record RawCaller(RawSocket socket) implements AutoCloseable {
  static RawCaller from(String source, int port) {
    return new RawCaller(RawSocket.from(source, port));
  }

  /** A request to a bridge or user, with more header lines. */
  static String compose(String method, String name, String sdp, String... headers) {
    String more = headers.length == 0 ? "" : String.join("\r\n", headers) + "\r\n";
    return RawSocket.request(method, "TCP", sdp)
        .replace("sip:10@", "sip:" + name + "@")
        .replace("Content-Type:", more + "Content-Type:");
  }

  /** Sends an INVITE, and acknowledges a 200. */
  SipMessage call(String bridge, String sdp, String... headers) {
    SipMessage answer = ask(compose("INVITE", bridge, sdp, headers));
    if (answer.status() == 200) {
      socket.write(inCall(answer, "ACK", 1, "application/sdp", ""));
    }
    return answer;
  }

  /** A request in the call that this 200 began. */
  static String inCall(SipMessage ok, String method, int sequence, String type, String body) {
    List<String> lines = new ArrayList<>();
    lines.add("Via: SIP/2.0/TCP raw.invalid;branch=z9hG4bK" + System.nanoTime());
    for (String name : List.of("From", "To", "Call-ID")) {
      lines.add(name + ": " + ok.header(name));
    }
    lines.addAll(
        List.of(
            "CSeq: " + sequence + " " + method, "Content-Type: " + type, "l: " + body.length()));
    return new SipMessage(method + " sip:bridge.invalid SIP/2.0", lines, body).toString();
  }

  /** Gives the final response, and passes over whatever else comes. */
  SipMessage ask(String request) {
    SipMessage sent = SipMessage.parse(request);
    socket.write(request);
    while (true) {
      String head = socket.readHead();
      if (head.isEmpty()) {
        throw new AssertionError("the connection was closed after " + sent.startLine());
      }
      int length = Integer.parseInt(SipMessage.parse(head).header("Content-Length"));
      SipMessage came = SipMessage.parse(head + socket.read(length));
      if (came.status() >= 200
          && came.callId().equals(sent.callId())
          && came.method().equals(sent.method())) {
        return came;
      }
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
