package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.CappedNode;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;

/** More DTLS handshakes than may run at once, on a heap of 512 MiB. */
@Tag("slow")
class StalledHandshakesTest {
  @AutoClose
  private final CappedNode node =
      new CappedNode(Product.configure().set("media-setup-timeout", 120).rtpPorts(1000), 512);

  private final StalledSetups stalled = new StalledSetups(node);

  @Test
  void thoseOfOneSourceLeaveRoomForAnother() {
    Set<Integer> greeted = ConcurrentHashMap.newKeySet();
    node.mediaSink.listen(
        (datagram, from) -> {
          if (datagram[0] == StalledSetups.HANDSHAKE) {
            greeted.add(from.getPort());
          }
        });
    try (RawCaller first = RawCaller.from("127.0.0.2", node.product.port("tcp"));
        RawCaller second = RawCaller.from("127.0.0.3", node.product.port("tcp"))) {
      List<Integer> firsts = stall(first, "first", 260);
      List<Integer> seconds = stall(second, "second", 90);
      stalled.flood();
      Wait.until("256 handshakes", () -> greeted.size() >= 256);
      assertThat(firsts).filteredOn(greeted::contains).hasSize(170);
      assertThat(seconds).filteredOn(greeted::contains).hasSize(86);

      node.product.api("DELETE", "/bridges/first");
      Wait.until("the turn of those that waited", () -> greeted.containsAll(seconds));
    }
    node.assertUnharmed();
  }

  /** Gives the calls' media ports. */
  private List<Integer> stall(RawCaller caller, String bridge, int calls) {
    return IntStream.range(0, calls)
        .mapToObj(i -> stalled.call(caller, bridge).sdp().audio().address().getPort())
        .toList();
  }
}
