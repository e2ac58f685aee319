package org.telepresence.media.transport;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.core.ConditionFactory;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.IceParameters;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.media.LocalTransport;
import org.telepresence.common.media.StreamPlan;
import org.telepresence.common.media.TransportPlan;
import org.telepresence.common.media.TransportRequest;
import org.telepresence.common.media.TransportRequest.Ice;
import org.telepresence.media.session.Plans;

/** A leg on real sockets, with what it has heard. */
final class TestLeg implements LegConnection.Listener, AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";
  private static final AtomicInteger SSRCS = new AtomicInteger(1000);

  final LegConnection connection;
  final AtomicInteger heard = new AtomicInteger();
  final CompletableFuture<String> ended = new CompletableFuture<>();
  final int ssrc = SSRCS.addAndGet(10);
  LocalTransport local;

  TestLeg(MediaNetwork network) {
    connection = network.open("test-call", this);
    connection.audio().setReceiver(packet -> heard.incrementAndGet());
  }

  static ConditionFactory patiently() {
    return await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .atMost(60, SECONDS);
  }

  TestLeg reserve(Ice ice, int generation, boolean controlling, boolean mux) {
    return reserve(
        new TransportRequest(Plans.TRANSPORT, ice, generation, controlling, mux, LOOPBACK, "test"));
  }

  TestLeg reserve(TransportRequest request) {
    local = connection.reserve(List.of(request)).orTimeout(60, SECONDS).join().get(0);
    return this;
  }

  /** Points it at another leg, with that one's ICE attributes. */
  void connect(TestLeg peer, TransportPlan.Sdes sdes, TransportPlan.Dtls dtls) {
    connect(peer, peer.local.ice(), sdes, dtls);
  }

  void connect(TestLeg peer, IceParameters ice, TransportPlan.Sdes sdes, TransportPlan.Dtls dtls) {
    LocalTransport far = peer.local;
    boolean mux = far.rtcpPort() == far.rtpPort();
    apply(
        new TransportPlan(
            far.id(), far.address(), far.rtpPort(), far.rtcpPort(), mux, 1, true, ice, sdes, dtls));
  }

  void apply(TransportPlan plan) {
    apply(plan, Plans.audio(ssrc));
  }

  /** Returns once the network thread has taken it. */
  void apply(TransportPlan plan, StreamPlan... streams) {
    connection.apply(new LegMedia(List.of(plan), List.of(streams)), Settings.defaults());
    connection.reserve(List.of()).exceptionally(closed -> List.of()).join();
  }

  void speak() {
    connection.audio().send(Plans.PCMU, new byte[160], 160, System.nanoTime(), false);
  }

  /** Speaks until each has heard the other anew. */
  void converseWith(TestLeg peer) {
    int ours = heard.get();
    int theirs = peer.heard.get();
    patiently()
        .until(
            () -> {
              speak();
              peer.speak();
              return heard.get() > ours + 2 && peer.heard.get() > theirs + 2;
            });
  }

  String awaitEnd() {
    return ended.orTimeout(60, SECONDS).join();
  }

  @Override
  public void onEnded(String cause) {
    ended.complete(cause);
  }

  @Override
  public void onKeyFrameWanted() {}

  @Override
  public void close() {
    connection.close();
  }
}
