/**
 * Reads and writes RTCP: reports (RFC 3550), feedback (RFC 4585, RFC 5104), REMB and transport-wide
 * congestion feedback. It does no I/O.
 */
package org.telepresence.media.rtcp;
