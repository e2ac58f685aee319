package org.telepresence.system.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A SIP request or response: its first line, its header lines as written, and its body. */
public record SipMessage(String startLine, List<String> lines, String body) {
  public static SipMessage parse(String text) {
    String[] parts = text.split("\r\n\r\n", 2);
    List<String> head = parts[0].strip().lines().toList();
    return new SipMessage(
        head.get(0), head.subList(1, head.size()), parts.length > 1 ? parts[1] : "");
  }

  /** Adds the length, and the SDP type to a body that has no other. */
  static SipMessage of(String startLine, List<String> headers, String body) {
    List<String> lines = new ArrayList<>(headers);
    if (!body.isEmpty()
        && new SipMessage(startLine, headers, body).header("Content-Type").isEmpty()) {
      lines.add("Content-Type: application/sdp");
    }
    lines.add("Content-Length: " + body.getBytes(UTF_8).length);
    return new SipMessage(startLine, lines, body);
  }

  public boolean isRequest() {
    return !startLine.startsWith("SIP/2.0 ");
  }

  /** The status code, or 0 for a request. */
  public int status() {
    return isRequest() ? 0 : Integer.parseInt(startLine.substring(8, 11));
  }

  /** The method of a request, or of the request that a response answers. */
  public String method() {
    return header("CSeq").replaceFirst("\\d+\\s+", "");
  }

  public String callId() {
    return header("Call-ID");
  }

  /** The first value of a header, or the empty string. */
  public String header(String name) {
    return headers(name).stream().findFirst().orElse("");
  }

  public List<String> headers(String name) {
    return lines.stream()
        .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
        .map(line -> line.substring(name.length() + 1).strip())
        .toList();
  }

  public JsonObject json() {
    return new JsonObject(body);
  }

  public Sdp sdp() {
    return Sdp.parse(body);
  }

  /** The response to this request (RFC 3261, 8.2.6.2). */
  public SipMessage reply(int status, String reason, String body, String... more) {
    List<String> headers = new ArrayList<>();
    for (String name : List.of("Via", "Record-Route", "From", "Call-ID", "CSeq")) {
      headers(name).forEach(value -> headers.add(name + ": " + value));
    }
    String to = header("To");
    headers.add(
        "To: "
            + (to.contains(";tag=")
                ? to
                : to + ";tag=" + Integer.toHexString(callId().hashCode())));
    headers.addAll(List.of(more));
    return of("SIP/2.0 " + status + " " + reason, headers, body);
  }

  /** What a request and its responses have in common. */
  String transaction() {
    return callId() + " " + header("CSeq");
  }

  /** The URI inside a name-addr header such as Contact. */
  String uri(String name) {
    Matcher bracketed = Pattern.compile("<([^>]*)>").matcher(header(name));
    return bracketed.find() ? bracketed.group(1) : header(name).replaceFirst(";.*", "");
  }

  @Override
  public String toString() {
    return startLine + "\r\n" + String.join("\r\n", lines) + "\r\n\r\n" + body;
  }
}
