package org.telepresence.presentation.office;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where one LibreOffice listens.
 *
 * @param name of its pipe; unique to this run
 * @param accept the address in UNO's notation
 */
record OfficeAddress(String name, String accept, SocketAddress socket) {
  private static final Logger LOG = LoggerFactory.getLogger(OfficeAddress.class);

  /** The configured port if it is free, else a pipe named after the scratch folder. */
  static OfficeAddress choose(Optional<Integer> port, Path scratch) throws IOException {
    String name = String.valueOf(scratch.getFileName());
    if (port.isPresent()) {
      InetSocketAddress socket =
          new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port.get());
      try (ServerSocketChannel probe = ServerSocketChannel.open()) {
        probe.bind(socket);
        return new OfficeAddress(
            name, "socket,host=127.0.0.1,port=" + port.get() + ",tcpNoDelay=1", socket);
      } catch (IOException e) {
        LOG.warn("LibreOffice's port {} is in use; it gets a private pipe instead", port.get());
      }
    }
    // A UNO pipe is a Unix socket in a folder that LibreOffice has built in.
    String folder = Files.isWritable(Path.of("/tmp")) ? "/tmp" : "/var/tmp";
    String file = "OSL_PIPE_" + Files.getAttribute(scratch, "unix:uid") + "_" + name;
    return new OfficeAddress(
        name, "pipe,name=" + name, UnixDomainSocketAddress.of(Path.of(folder, file)));
  }
}
