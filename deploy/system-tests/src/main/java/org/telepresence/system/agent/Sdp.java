package org.telepresence.system.agent;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.telepresence.system.process.Ports;

/** A session description, split into its media sections. */
public record Sdp(String text, List<Media> media) {
  /** One m-line with the lines below it, followed by those of the session level. */
  public record Media(
      String kind, int port, String protocol, List<String> formats, List<String> lines) {
    /** What follows {@code a=name:} on each such line; the empty string for a bare flag. */
    public List<String> attributes(String name) {
      return lines.stream()
          .filter(line -> line.equals("a=" + name) || line.startsWith("a=" + name + ":"))
          .map(line -> line.substring(Math.min(line.length(), name.length() + 3)))
          .toList();
    }

    public boolean has(String attribute) {
      return !attributes(attribute).isEmpty();
    }

    public String direction() {
      return lines.stream()
          .filter(line -> line.matches("a=(sendrecv|sendonly|recvonly|inactive)"))
          .map(line -> line.substring(2))
          .findFirst()
          .orElse("sendrecv");
    }

    public InetSocketAddress address() {
      String line = lines.stream().filter(each -> each.startsWith("c=")).findFirst().orElseThrow();
      return new InetSocketAddress(line.substring(line.lastIndexOf(' ') + 1), port);
    }

    /**
     * The payload types mapped to an encoding such as {@code opus/48000}, in the m-line's order.
     */
    public List<Integer> payloadTypes(String encoding) {
      List<String> maps =
          attributes("rtpmap").stream().map(map -> map.toLowerCase(Locale.ROOT)).toList();
      String wanted = encoding.toLowerCase(Locale.ROOT);
      return formats.stream()
          .filter(type -> maps.stream().anyMatch(map -> map.startsWith(type + " " + wanted)))
          .map(Integer::valueOf)
          .toList();
    }

    /** The format parameters of a payload type, or the empty string. */
    public String fmtp(int payloadType) {
      String prefix = payloadType + " ";
      return attributes("fmtp").stream()
          .filter(value -> value.startsWith(prefix))
          .map(value -> value.substring(prefix.length()))
          .findFirst()
          .orElse("");
    }
  }

  public static Sdp parse(String text) {
    String[] sections = text.split("(?m)^m=", -1);
    List<Media> media = new ArrayList<>();
    for (int i = 1; i < sections.length; i++) {
      List<String> words = List.of(sections[i].lines().findFirst().orElseThrow().split(" ", -1));
      List<String> lines = Stream.concat(sections[i].lines().skip(1), sections[0].lines()).toList();
      media.add(
          new Media(
              words.get(0),
              Integer.parseInt(words.get(1)),
              words.get(2),
              words.subList(3, words.size()),
              lines));
    }
    return new Sdp(text, media);
  }

  /** A description on loopback with the given media lines. */
  public static String describe(int version, String... mediaLines) {
    String address = "IN IP4 " + Ports.LOOPBACK;
    String session = "v=0\no=- 1 " + version + " " + address + "\ns=-\nc=" + address + "\nt=0 0\n";
    return (session + String.join("\n", mediaLines)).strip().replaceAll("[\r\n]+", "\r\n") + "\r\n";
  }

  public Media audio() {
    return first("audio").orElseThrow(() -> new AssertionError("no audio in\n" + text));
  }

  public Media video() {
    return first("video").orElseThrow(() -> new AssertionError("no video in\n" + text));
  }

  private Optional<Media> first(String kind) {
    return media.stream().filter(section -> section.kind().equals(kind)).findFirst();
  }

  @Override
  public String toString() {
    return text;
  }
}
