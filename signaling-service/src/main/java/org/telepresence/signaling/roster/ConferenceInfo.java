package org.telepresence.signaling.roster;

import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.telepresence.signaling.state.BridgeRecord;
import org.telepresence.signaling.state.Member;

/**
 * What a subscriber is told of one bridge (RFC 4575, 5).
 *
 * @param users the calls of each URI, in order of joining
 */
record ConferenceInfo(boolean locked, Map<String, List<Endpoint>> users) {
  static final String TYPE = "application/conference-info+xml";
  private static final String NAMESPACE = "urn:ietf:params:xml:ns:conference-info";
  private static final XMLOutputFactory XML = XMLOutputFactory.newDefaultFactory();

  /** One call. */
  record Endpoint(
      String id,
      String name,
      boolean moderator,
      boolean dialedOut,
      boolean muted,
      boolean video,
      boolean camera) {}

  static ConferenceInfo of(BridgeRecord bridge) {
    return new ConferenceInfo(
        bridge.locked(),
        bridge.roster().stream()
            .collect(
                Collectors.groupingBy(
                    Member::uri,
                    LinkedHashMap::new,
                    Collectors.mapping(ConferenceInfo::endpoint, Collectors.toList()))));
  }

  /** Only the first users of this, and those that an earlier document has already told. */
  ConferenceInfo limitedTo(int maxChanges, ConferenceInfo told) {
    Map<String, List<Endpoint>> next = new LinkedHashMap<>(told.users);
    int changes = 0;
    for (String uri : told.users.keySet()) {
      if (!users.containsKey(uri) && changes++ < maxChanges) {
        next.remove(uri);
      }
    }
    for (Map.Entry<String, List<Endpoint>> user : users.entrySet()) {
      if (!user.getValue().equals(told.users.get(user.getKey())) && changes++ < maxChanges) {
        next.put(user.getKey(), user.getValue());
      }
    }
    return new ConferenceInfo(locked, next);
  }

  /** The whole state, or as a partial document what differs from the state that was told. */
  String document(String entity, long version, boolean full, ConferenceInfo told, int userCount) {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XML.createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeStartElement("conference-info");
      xml.writeDefaultNamespace(NAMESPACE);
      xml.writeAttribute("entity", entity);
      xml.writeAttribute("state", full ? "full" : "partial");
      xml.writeAttribute("version", String.valueOf(version));
      xml.writeEmptyElement("conference-description");
      xml.writeStartElement("conference-state");
      element(xml, "user-count", String.valueOf(userCount));
      element(xml, "active", "true");
      element(xml, "locked", String.valueOf(locked));
      xml.writeEndElement();
      xml.writeStartElement("users");
      xml.writeAttribute("state", full ? "full" : "partial");
      for (Map.Entry<String, List<Endpoint>> user : users.entrySet()) {
        if (full || !user.getValue().equals(told.users.get(user.getKey()))) {
          user(xml, user.getKey(), user.getValue());
        }
      }
      for (String uri : told.users.keySet()) {
        if (!full && !users.containsKey(uri)) {
          xml.writeEmptyElement("user");
          xml.writeAttribute("entity", legal(uri));
          xml.writeAttribute("state", "deleted");
        }
      }
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text.toString();
  }

  private static Endpoint endpoint(Member member) {
    return new Endpoint(
        member.id(),
        member.participant().name(),
        member.moderator(),
        member.dialedOut(),
        member.participant().muted(),
        member.videoCall(),
        member.cameraOn());
  }

  private static void user(XMLStreamWriter xml, String uri, List<Endpoint> calls)
      throws XMLStreamException {
    xml.writeStartElement("user");
    xml.writeAttribute("entity", legal(uri));
    xml.writeAttribute("state", "full");
    element(xml, "display-text", calls.get(0).name);
    xml.writeStartElement("roles");
    element(
        xml, "entry", calls.stream().anyMatch(Endpoint::moderator) ? "moderator" : "participant");
    xml.writeEndElement();
    for (Endpoint call : calls) {
      xml.writeStartElement("endpoint");
      xml.writeAttribute("entity", call.id);
      element(xml, "status", call.muted ? "muted-via-focus" : "connected");
      element(xml, "joining-method", call.dialedOut ? "dialed-out" : "dialed-in");
      media(xml, "audio", !call.muted);
      if (call.video) {
        media(xml, "video", call.camera);
      }
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private static void media(XMLStreamWriter xml, String type, boolean sends)
      throws XMLStreamException {
    xml.writeStartElement("media");
    xml.writeAttribute("id", type);
    element(xml, "type", type);
    element(xml, "status", sends ? "sendrecv" : "recvonly");
    xml.writeEndElement();
  }

  private static void element(XMLStreamWriter xml, String name, String text)
      throws XMLStreamException {
    xml.writeStartElement(name);
    xml.writeCharacters(legal(text));
    xml.writeEndElement();
  }

  /** XML has no way to write these characters. */
  private static String legal(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\x{fffe}\\x{ffff}]", " ");
  }
}
