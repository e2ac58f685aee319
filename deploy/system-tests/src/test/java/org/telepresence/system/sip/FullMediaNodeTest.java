package org.telepresence.system.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.telepresence.system.CappedNode;
import org.telepresence.system.agent.SipMessage;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Cluster;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Setup;
import org.telepresence.system.process.Wait;

/** A cluster's media node with a heap of 128 MiB, and all the video callers that it takes. */
@Tag("slow")
class FullMediaNodeTest {
  @Test
  void itRefusesWhatItsHeapCannotHoldAndOutlastsAllThatTheRestSend() {
    try (Cluster cluster = new Cluster();
        CappedNode node =
            new CappedNode(
                cluster, unlimited(cluster.node("signaling")), unlimited(cluster.node("media")));
        RawCaller caller = RawCaller.from(Ports.LOOPBACK, node.product.port("tcp"));
        Phone late = Phone.named("late").video(VideoCodec.VP8, Color.GREEN).open(node.product)) {
      VideoFlood flood = new VideoFlood(node);
      for (int i = 0; i < 29; i++) {
        assertThat(flood.add(caller.call("crowd", node.videoOffer())).status()).isEqualTo(200);
      }
      SipMessage refusal = late.dial("crowd");
      assertThat(refusal.startLine()).endsWith("503 No Media Capacity");
      assertThat(refusal.header("Retry-After")).matches("[5-9]");

      flood.run();
      node.assertUnharmed();

      node.product.api("DELETE", "/bridges/crowd");
      Wait.until("the freed room", () -> late.dial("after").status() == 200);
      late.awaitColors(Color.GREEN);
    }
  }

  private static Setup unlimited(Setup setup) {
    return setup
        .set("trusted-proxies", Ports.LOOPBACK)
        .set("media-max-load", 0)
        .set("video-layout", "grid")
        .set("avpf-tail-length", "500;500");
  }
}
