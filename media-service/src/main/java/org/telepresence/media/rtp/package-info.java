/**
 * The RTP packet format and the state of one source or sender (RFC 3550). It does no I/O and is
 * handed the time.
 */
package org.telepresence.media.rtp;
