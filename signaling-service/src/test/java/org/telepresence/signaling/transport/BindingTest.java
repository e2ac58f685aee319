package org.telepresence.signaling.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.telepresence.common.config.Transport;
import org.telepresence.common.config.Transport.Protocol;

class BindingTest {
  @Test
  void bothVersionsOfAWildcardShareASocket() {
    List<Binding> bindings =
        Binding.resolve(
            List.of(
                new Transport(Protocol.TCP, "*", 5060, 4),
                new Transport(Protocol.TCP, "*", 5060, 6),
                new Transport(Protocol.UDP, "*", 5060, 4)));
    assertThat(bindings).extracting(Binding::protocol).containsExactly(Protocol.TCP, Protocol.UDP);
    assertThat(bindings.get(1)).matches(udp -> udp.serves("192.0.2.7") && !udp.serves("::1"));
  }

  @Test
  void twoProtocolsCannotShareATcpPort() {
    List<Transport> lines =
        List.of(
            new Transport(Protocol.TCP, "127.0.0.1", 5060, 0),
            new Transport(Protocol.WS, "127.0.0.1", 5060, 0));
    assertThatThrownBy(() -> Binding.resolve(lines))
        .hasMessage("cannot listen on ws 127.0.0.1:5060: tcp 127.0.0.1:5060 has that port");
  }

  @Test
  void thePublicAddressIsToldToAllButLoopback() {
    OwnAddresses addresses = new OwnAddresses(Optional.of("203.0.113.1"));
    assertThat(addresses.toward("192.0.2.7", "10.0.0.1")).isEqualTo("203.0.113.1");
    assertThat(addresses.toward("127.0.0.1", "0.0.0.0")).isEqualTo("127.0.0.1");
  }
}
