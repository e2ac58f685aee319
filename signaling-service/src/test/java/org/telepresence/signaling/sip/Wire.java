package org.telepresence.signaling.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/** A message as text, read and written without JAIN-SIP. */
public record Wire(String text, int port, long atMs) {
  public static String message(String startLine, List<String> headers, String body) {
    boolean typed = body.isEmpty() || headers.stream().anyMatch(h -> h.startsWith("Content-Type"));
    return startLine
        + "\r\n"
        + String.join("\r\n", headers)
        + (typed ? "" : "\r\nContent-Type: application/sdp")
        + "\r\nContent-Length: "
        + body.getBytes(UTF_8).length
        + "\r\n\r\n"
        + body;
  }

  public String startLine() {
    return text.lines().findFirst().orElse("");
  }

  /** 0 for a request. */
  public int status() {
    return text.startsWith("SIP/2.0 ") ? Integer.parseInt(text.substring(8, 11)) : 0;
  }

  public boolean is(String method) {
    return text.startsWith(method + " ");
  }

  public List<String> headers(String name) {
    return text.lines()
        .takeWhile(line -> !line.isEmpty())
        .filter(line -> line.startsWith(name + ":"))
        .map(line -> line.substring(name.length() + 1).strip())
        .toList();
  }

  public String header(String name) {
    return String.join(",", headers(name));
  }

  public String body() {
    return text.substring(text.indexOf("\r\n\r\n") + 4);
  }
}
