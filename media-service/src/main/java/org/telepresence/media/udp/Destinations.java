package org.telepresence.media.udp;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.BitSet;
import org.telepresence.common.config.NodeKeys;
import org.telepresence.common.config.PresentationKeys;
import org.telepresence.common.config.Settings;

/** Where media may go. A caller chooses the address, so it must not turn us against ourselves. */
public final class Destinations {
  private final BitSet controlPorts = new BitSet();
  private final LocalAddresses addresses;

  Destinations(Settings settings, LocalAddresses addresses) {
    this.addresses = addresses;
    controlPorts.set(settings.get(NodeKeys.OPS_ADDRESS).port());
    controlPorts.set(settings.get(NodeKeys.CLUSTER_ADDRESS).port());
    controlPorts.set(settings.get(NodeKeys.CLUSTER_BUS_PORT));
    settings.get(PresentationKeys.OFFICE_PORT).ifPresent(controlPorts::set);
    settings.transports().forEach(transport -> controlPorts.set(transport.port()));
  }

  public boolean allow(InetSocketAddress to) {
    InetAddress address = to.getAddress();
    return to.getPort() != 0
        && !address.isAnyLocalAddress()
        && !address.isMulticastAddress()
        && !addresses.isBroadcast(address)
        && !(controlPorts.get(to.getPort()) && addresses.isOwn(address));
  }
}
