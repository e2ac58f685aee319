package org.telepresence.common.bus;

/** A request that one node answers. Every command is idempotent, so a caller may repeat it. */
public record Command<Q, R>(String name, Class<Q> requestType, Class<R> replyType) {
  String addressOn(String nodeId) {
    return "telepresence." + name + "@" + nodeId;
  }
}
