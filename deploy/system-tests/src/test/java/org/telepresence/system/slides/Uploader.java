package org.telepresence.system.slides;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.json.JsonObject;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import java.util.TreeMap;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** An HTTP client on one connection of its own, as the two-request upload needs. */
final class Uploader implements AutoCloseable {
  record Answer(int status, Map<String, String> headers, String body) {}

  private final Socket socket;
  private final InputStream in;

  Uploader(Product product) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), product.port("http"));
    socket.setSoTimeout((int) Wait.PATIENCE.toMillis());
    in = new BufferedInputStream(socket.getInputStream());
  }

  static JsonObject announcement(String user, String name) {
    return new JsonObject()
        .put("action", "req_presentation_upload")
        .put("user_id", user)
        .put("name", name);
  }

  Answer announce(JsonObject announcement) throws IOException {
    return post("/presentation", "application/json", announcement.toBuffer().getBytes());
  }

  Answer file(byte[] bytes) throws IOException {
    return post("/presentation", "application/file", bytes);
  }

  Answer form(String token, String field, String name, byte[] bytes) throws IOException {
    String head = "--cut\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"%s\"\r\n\r\n";
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.write(head.formatted(field, name).getBytes(UTF_8));
    body.write(bytes);
    body.write("\r\n--cut--\r\n".getBytes(UTF_8));
    String type = "multipart/form-data; boundary=cut\r\nAuthorization: Bearer " + token;
    return post("/presentation", type, body.toByteArray());
  }

  Answer post(String path, String type, byte[] body) throws IOException {
    start("POST " + path, "Content-Type: " + type, "Content-Length: " + body.length);
    send(body);
    return answer();
  }

  void start(String request, String... headers) throws IOException {
    String lines = String.join("\r\n", headers);
    send((request + " HTTP/1.1\r\nHost: 127.0.0.1\r\n" + lines + "\r\n\r\n").getBytes(UTF_8));
  }

  void send(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  /** One piece of a chunked body; an empty one is the last. */
  void sendChunk(byte[] bytes) throws IOException {
    send((Integer.toHexString(bytes.length) + "\r\n").getBytes(UTF_8));
    send(bytes);
    send("\r\n".getBytes(UTF_8));
  }

  Answer answer() throws IOException {
    int status = Integer.parseInt(line().substring(9, 12));
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String line = line(); !line.isEmpty(); line = line()) {
      String[] header = line.split(":", 2);
      headers.put(header[0], header[1].strip());
    }
    int length = Integer.parseInt(headers.getOrDefault("Content-Length", "0"));
    return new Answer(status, headers, new String(in.readNBytes(length), UTF_8));
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new EOFException();
      }
      line.append((char) next);
    }
    return line.toString().strip();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
