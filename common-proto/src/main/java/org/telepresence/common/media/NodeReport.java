package org.telepresence.common.media;

import java.util.List;
import java.util.Set;

/**
 * A media node's heartbeat, published twice a second and in answer to {@link MediaBus#ROLL_CALL}.
 *
 * @param load the share of its processors in use, from 0 to 1
 * @param full whether it can take no more callers without harming those it has
 * @param draining whether it waits for its bridges to be moved, so that it can stop
 */
public record NodeReport(
    String nodeId,
    int cores,
    double load,
    boolean full,
    boolean draining,
    Set<Codec> codecs,
    List<Bridge> bridges) {

  /** One bridge that the node mixes. */
  public record Bridge(String id, long epoch, int legs) {}
}
