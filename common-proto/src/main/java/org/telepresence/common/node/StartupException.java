package org.telepresence.common.node;

/** A fault that the operator can mend, such as a port in use. Its message is one whole line. */
public final class StartupException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StartupException(String message) {
    super(message);
  }

  public StartupException(String message, Throwable cause) {
    super(message, cause);
  }

  /** For a socket that could not be bound; {@code what} is like "udp 127.0.0.1:20060". */
  public static StartupException cannotListen(String what, Throwable cause) {
    return new StartupException("cannot listen on " + what + ": " + cause.getMessage(), cause);
  }
}
