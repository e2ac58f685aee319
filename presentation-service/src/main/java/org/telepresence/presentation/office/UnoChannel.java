package org.telepresence.presentation.office;

import com.sun.star.connection.XConnection;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A UNO connection over a TCP or Unix socket. Any failure closes it. */
final class UnoChannel implements XConnection {
  private static final Logger LOG = LoggerFactory.getLogger(UnoChannel.class);

  private final SocketChannel socket;
  private final String name;

  UnoChannel(SocketChannel socket, String name) {
    this.socket = socket;
    this.name = name;
  }

  boolean isOpen() {
    return socket.isOpen();
  }

  @Override
  public int read(byte[][] holder, int count) throws com.sun.star.io.IOException {
    ByteBuffer bytes = ByteBuffer.allocate(count);
    try {
      while (bytes.hasRemaining()) {
        if (socket.read(bytes) < 0) {
          throw new EOFException();
        }
      }
    } catch (IOException e) {
      throw broken(e);
    }
    holder[0] = bytes.array();
    return count;
  }

  @Override
  public void write(byte[] data) throws com.sun.star.io.IOException {
    ByteBuffer bytes = ByteBuffer.wrap(data);
    try {
      while (bytes.hasRemaining()) {
        socket.write(bytes);
      }
    } catch (IOException e) {
      throw broken(e);
    }
  }

  @Override
  public void flush() {
    // Nothing is buffered.
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      LOG.debug("Cannot close {}", name, e);
    }
  }

  @Override
  public String getDescription() {
    return name;
  }

  private com.sun.star.io.IOException broken(IOException cause) {
    close();
    return new com.sun.star.io.IOException(cause.toString());
  }
}
