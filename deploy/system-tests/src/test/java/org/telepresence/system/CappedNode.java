package org.telepresence.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Cluster;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Setup;
import org.telepresence.system.wire.UdpSocket;

/** A product with a small heap, and a meeting on it that is to notice nothing. */
public final class CappedNode implements AutoCloseable {
  private static final int HZ = 700;

  /** As long as an overloaded test machine may hold up either end. */
  private static final Duration LONGEST_GAP = Duration.ofSeconds(2);

  /** The process that takes the calls. */
  public final Product product;

  /** The process that mixes them: the same one, unless they are a cluster. */
  public final Product media;

  public final UdpSocket mediaSink = new UdpSocket(0);
  private final Phone talker;
  private final Phone listener;
  private long sinceNs;

  public CappedNode(Setup setup) {
    this(setup, 128);
  }

  public CappedNode(Setup setup, int heapMiB) {
    this(List.of(capped(setup, heapMiB).start()));
  }

  public CappedNode(Cluster cluster, Setup signaling, Setup media) {
    this(cluster.start(capped(signaling, 128), capped(media, 128)));
  }

  private CappedNode(List<Product> processes) {
    product = processes.get(0);
    media = processes.get(processes.size() - 1);
    talker = Phone.named("talker").tone(HZ).call(product, "meeting");
    listener = Phone.named("listener").call(product, "meeting");
    listener.awaitTones(HZ);
    sinceNs = System.nanoTime();
  }

  private static Setup capped(Setup setup, int heapMiB) {
    return setup.javaOptions("-XX:TieredStopAtLevel=1 -Xmx" + heapMiB + "m").set("rtp-timeout", 0);
  }

  /** An audio offer, with more lines. What the bridge sends to it is thrown away. */
  public String offer(String... more) {
    return Sdp.describe(1, "m=audio " + mediaSink.port() + " RTP/AVP 0") + String.join("", more);
  }

  public String videoOffer() {
    return offer(
        "m=video " + mediaSink.port() + " RTP/AVPF 96\r\n",
        "a=rtpmap:96 VP8/90000\r\n",
        "a=rtcp-fb:96 nack\r\n");
  }

  public double dropped(String reason) {
    return product.metrics().sum("telepresence_sip_dropped_total", "reason=" + reason);
  }

  /** Judges the time since it was last asked. */
  public void assertUnharmed() {
    listener.awaitTones(HZ);
    Duration silent = listener.audio().heardSince(sinceNs).longestGap(HZ);
    Duration stalled = listener.audio().rtp().longestGapSince(sinceNs);
    sinceNs = System.nanoTime();
    System.out.printf(
        "longest gap: %d ms in the tone, %d ms between packets%n",
        silent.toMillis(), stalled.toMillis());
    assertThat(silent).isLessThan(LONGEST_GAP);
    assertThat(stalled).isLessThan(LONGEST_GAP);
    assertThat(talker.call().isEnded() || listener.call().isEnded()).isFalse();
    assertThat(product.log() + media.log())
        .doesNotContain("OutOfMemory", "OutOfDirectMemory", "\tat ");
  }

  @Override
  public void close() {
    try (product;
        media;
        mediaSink;
        talker;
        listener) {
      assertThat(product.program().isAlive() && media.program().isAlive()).isTrue();
    }
  }
}
