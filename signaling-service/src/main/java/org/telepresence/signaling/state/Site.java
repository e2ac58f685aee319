package org.telepresence.signaling.state;

/** Where a bridge is mixed. Each placement has a higher epoch than the one before. */
public record Site(String nodeId, long epoch) {}
