package org.telepresence.media.udp;

import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.config.NetworkKeys;
import org.telepresence.common.config.Range;
import org.telepresence.common.config.Settings;
import org.telepresence.common.node.ControlPorts;
import org.telepresence.common.node.OpenFiles;

/**
 * Binds media ports. It goes round {@code rtp-port-range}, so that stray packets of an ended call
 * do not reach the next one. Any thread may use it.
 */
public final class PortPool {
  private final LocalAddresses addresses;
  private final Destinations destinations;
  private final int bufferBytes;
  private final Range range;
  private final int firstEven;

  /** By pair of ports: the RTP socket that last had it. */
  private final @Nullable UdpPort[] pairs;

  private final long maxPairs = OpenFiles.share() / 2;
  private int nextPair;

  public PortPool(Settings settings, LocalAddresses addresses, ControlPorts controlPorts) {
    this.addresses = addresses;
    destinations = new Destinations(settings, addresses, controlPorts);
    bufferBytes = settings.get(NetworkKeys.RTP_BUFFER_SIZE);
    range = settings.get(NetworkKeys.RTP_PORT_RANGE);
    firstEven = (range.min() + 1) & ~1;
    pairs = new UdpPort[Math.max(0, (range.max() - firstEven + 2) / 2)];
  }

  public Destinations destinations() {
    return destinations;
  }

  public UdpPort bind(int port, NetworkLoop loop) throws IOException {
    return new UdpPort(
        new InetSocketAddress(addresses.bindAddress(), port), bufferBytes, loop, destinations);
  }

  /**
   * Binds an even port for RTP and, if asked, the next one for RTCP (RFC 3550 section 11).
   *
   * @throws Refusal if none is free
   */
  public synchronized List<UdpPort> take(boolean withRtcp, NetworkLoop loop) {
    if (maxPairs < pairs.length && inUse() >= maxPairs) {
      throw new Refusal(Refusal.Reason.FULL, "the limit on open files allows no more media ports");
    }
    for (int tried = 0; tried < pairs.length; tried++) {
      int pair = nextPair;
      nextPair = (nextPair + 1) % pairs.length;
      UdpPort holder = pairs[pair];
      int port = firstEven + 2 * pair;
      if ((holder != null && holder.isOpen()) || (withRtcp && port == range.max())) {
        continue;
      }
      List<UdpPort> ports = new ArrayList<>(2);
      try {
        ports.add(bind(port, loop));
        if (withRtcp) {
          ports.add(bind(port + 1, loop));
        }
        pairs[pair] = ports.get(0);
        return ports;
      } catch (IOException e) {
        ports.forEach(UdpPort::close);
        if (!(e instanceof BindException)) {
          throw new Refusal(Refusal.Reason.FULL, "cannot open a media port: " + e.getMessage());
        }
      }
    }
    throw new Refusal(Refusal.Reason.FULL, "no free port in rtp-port-range");
  }

  /** How many ports of the range, or pairs of them, are taken. */
  public synchronized int inUse() {
    int count = 0;
    for (UdpPort holder : pairs) {
      count += holder != null && holder.isOpen() ? 1 : 0;
    }
    return count;
  }
}
