package org.telepresence.media.transport;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import org.telepresence.common.config.Settings;
import org.telepresence.common.node.ControlPorts;
import org.telepresence.common.node.Heap;
import org.telepresence.media.rtp.Drop;
import org.telepresence.media.rtp.PacketCounters;

/** A media network on loopback, with a certificate of its own. */
final class TestNode implements AutoCloseable {
  final MeterRegistry metrics = new SimpleMeterRegistry();
  final MediaNetwork network;

  /** Takes settings as key, value, key, value. */
  TestNode(String... settings) {
    Map<String, String> values = new HashMap<>();
    values.put("media-address", TestLeg.LOOPBACK);
    values.put("ice-port", String.valueOf(freePort()));
    values.put("cluster-secret", "so that the certificate is made in memory");
    for (int i = 0; i < settings.length; i += 2) {
      values.put(settings[i], settings[i + 1]);
    }
    network =
        new MediaNetwork(
            Settings.defaults().with(values),
            Heap.alone(1 << 30),
            new ControlPorts(),
            metrics,
            line -> {});
  }

  static int freePort() {
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  TestLeg leg() {
    return new TestLeg(network);
  }

  long dropped(Drop reason) {
    return new PacketCounters(metrics).dropped(reason);
  }

  int portsInUse() {
    return (int) metrics.get("telepresence.rtp.ports").gauge().value();
  }

  @Override
  public void close() {
    network.close();
  }
}
