/** SRTP and SRTCP (RFC 3711, RFC 7714) on jitsi-srtp: keys and the state of each SSRC. No I/O. */
package org.telepresence.media.srtp;
