/**
 * SDP and its offer/answer model (RFC 3264): turns descriptions into transport requests and leg
 * plans. Plain classes with no I/O and no clock.
 */
package org.telepresence.signaling.sdp;
