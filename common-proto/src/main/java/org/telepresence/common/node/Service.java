package org.telepresence.common.node;

import io.vertx.core.Deployable;
import io.vertx.core.Future;

/**
 * One role of a node, deployed on an event loop of its own. A start that fails with a {@link
 * StartupException} ends the process with that one line.
 */
public interface Service extends Deployable {
  /** Whether this role can take work now. Called from any thread. */
  boolean ready();

  /**
   * Ends or hands over the work in progress, before any service of the node is stopped. Called on
   * this service's context.
   */
  Future<?> drain();
}
