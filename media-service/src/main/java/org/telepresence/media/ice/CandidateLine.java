package org.telepresence.media.ice;

import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.telepresence.media.udp.LocalAddresses;

/**
 * A UDP candidate as {@code a=candidate} writes it (RFC 8839 section 5.1).
 *
 * @param component 1 for RTP, 2 for RTCP
 * @param type host, srflx, prflx or relay
 */
record CandidateLine(
    String foundation, int component, long priority, InetSocketAddress address, String type) {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "(\\S{1,32}) +([12]) +(?i:udp) +(\\d{1,10}) +(\\S{2,45}) +(\\d{1,5})"
              + " +typ +(host|srflx|prflx|relay)(?: .*)?");

  /** Nothing for TCP, or for a name such as a browser's mDNS one: its checks will show it to us. */
  static Optional<CandidateLine> parse(String text) {
    Matcher match = SYNTAX.matcher(text.strip());
    if (!match.matches() || Integer.parseInt(match.group(5)) > 0xffff) {
      return Optional.empty();
    }
    return LocalAddresses.literal(match.group(4))
        .map(
            host ->
                new CandidateLine(
                    match.group(1),
                    Integer.parseInt(match.group(2)),
                    Long.parseLong(match.group(3)),
                    new InetSocketAddress(host, Integer.parseInt(match.group(5))),
                    match.group(6)));
  }

  /** One of ours, with the priority of RFC 8445 section 5.1.2.1; {@code rank} 0 is the best. */
  static CandidateLine local(int rank, int component, InetSocketAddress address, String type) {
    long typePreference = type.equals("host") ? 126 : type.equals("srflx") ? 100 : 0;
    long priority = typePreference << 24 | (0xffffL - rank) << 8 | (256 - component);
    return new CandidateLine(String.valueOf(rank + 1), component, priority, address, type);
  }

  String text() {
    return foundation
        + (" " + component + " udp " + priority)
        + (" " + LocalAddresses.text(address.getAddress()) + " " + address.getPort())
        + (" typ " + type + (type.equals("host") ? "" : " raddr 0.0.0.0 rport 9"));
  }
}
