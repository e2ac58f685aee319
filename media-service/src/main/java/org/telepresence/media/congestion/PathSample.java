package org.telepresence.media.congestion;

/**
 * The recent state of a path.
 *
 * @param queueNs the delay above the lowest lately seen
 * @param loss the share of {@code packets} that was lost
 */
record PathSample(long queueNs, double loss, double packets, int deliveredBitrate) {}
