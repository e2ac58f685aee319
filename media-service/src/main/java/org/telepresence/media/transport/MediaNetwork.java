package org.telepresence.media.transport;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.telepresence.common.config.HostPort;
import org.telepresence.common.config.NetworkKeys;
import org.telepresence.common.config.Range;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.TransportRequest;
import org.telepresence.common.media.TransportRequest.Ice;
import org.telepresence.common.node.ControlPorts;
import org.telepresence.common.node.Heap;
import org.telepresence.common.node.StartupException;
import org.telepresence.media.dtls.DtlsCertificate;
import org.telepresence.media.dtls.DtlsService;
import org.telepresence.media.ice.IceService;
import org.telepresence.media.repair.HoldBudget;
import org.telepresence.media.rtp.NtpClock;
import org.telepresence.media.rtp.PacketCounters;
import org.telepresence.media.rtp.Times;
import org.telepresence.media.udp.LocalAddresses;
import org.telepresence.media.udp.NetworkLoop;
import org.telepresence.media.udp.PortPool;
import org.telepresence.media.udp.UdpPort;

/** A media node's sockets and network threads. Legs are opened from one thread. */
public final class MediaNetwork implements AutoCloseable {
  private static final int CORES_PER_LOOP = 4;
  private static final int MAX_LOOPS = 8;

  private final List<NetworkLoop> loops;
  private final NodeNetwork node;
  private final WarmUp warmUp;
  private final SecureRandom seeds = new SecureRandom();
  private int turn;

  /**
   * Binds the ICE port. Blocks.
   *
   * @throws StartupException if it is taken, or an address or certificate setting is wrong
   */
  public MediaNetwork(
      Settings settings,
      Heap heap,
      ControlPorts controlPorts,
      MeterRegistry metrics,
      Consumer<String> console) {
    LocalAddresses addresses = new LocalAddresses(settings);
    DtlsService dtls =
        new DtlsService(
            DtlsCertificate.load(settings), 1000 * settings.get(NetworkKeys.SETUP_TIMEOUT));
    PacketCounters counters = new PacketCounters(metrics);
    PortPool ports = new PortPool(settings, addresses, controlPorts);
    int count =
        Math.min(MAX_LOOPS, 1 + Runtime.getRuntime().availableProcessors() / CORES_PER_LOOP);
    loops =
        IntStream.range(0, count)
            .mapToObj(i -> new NetworkLoop("media-net-" + i, counters))
            .toList();
    HostPort icePort =
        new HostPort(
            settings.get(NetworkKeys.MEDIA_ADDRESS).orElse("*"),
            settings.get(NetworkKeys.ICE_PORT));
    UdpPort shared;
    try {
      shared = ports.bind(icePort.port(), loops.get(0));
    } catch (IOException e) {
      loops.forEach(NetworkLoop::close);
      throw StartupException.cannotListen("ice udp " + icePort, e);
    }
    node =
        new NodeNetwork(
            addresses,
            ports,
            new IceService(
                settings, shared, loops.get(0), addresses, ports.destinations(), counters),
            dtls,
            new NtpClock(System.currentTimeMillis(), System.nanoTime()),
            counters,
            new HoldBudget(heap.bytesFor(Heap.Use.HELD_PACKETS)),
            settings.get(NetworkKeys.RTP_SYMMETRIC),
            settings.get(NetworkKeys.RTP_TIMEOUT) * Times.SECOND,
            settings.get(NetworkKeys.SETUP_TIMEOUT) * Times.SECOND);
    node.ice().start();
    warmUp = new WarmUp(dtls);
    Gauge.builder("telepresence.rtp.ports", ports, PortPool::inUse).register(metrics);
    Range range = settings.get(NetworkKeys.RTP_PORT_RANGE);
    console.accept(
        "Listening on ice udp " + icePort + ", RTP on ports " + range.min() + "-" + range.max());
  }

  public LegConnection open(String callId, LegConnection.Listener listener) {
    return new LegConnection(callId, listener, this, node);
  }

  /** Lets legs that have been closed say goodbye, then closes every socket. Blocks briefly. */
  @Override
  public void close() {
    warmUp.cancel();
    node.ice().stop();
    loops.forEach(NetworkLoop::close);
    node.dtls().close();
  }

  /** Legs on the shared port live on the thread that reads it; the others take turns. */
  NetworkLoop loopFor(List<TransportRequest> requests) {
    if (requests.stream().anyMatch(request -> request.ice() == Ice.SHARED_PORT)) {
      return loops.get(0);
    }
    turn = (turn + 1) % loops.size();
    return loops.get(turn);
  }

  CompletableFuture<Void> readyFor(List<TransportRequest> requests) {
    return requests.stream().allMatch(request -> request.ice() == Ice.NONE)
        ? CompletableFuture.completedFuture(null)
        : warmUp.now();
  }

  long seed() {
    return seeds.nextLong();
  }
}
