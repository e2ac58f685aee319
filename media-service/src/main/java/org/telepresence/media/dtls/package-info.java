/**
 * Agrees SRTP keys by DTLS 1.2 (RFC 5763, RFC 5764) on Bouncy Castle. It owns no socket, and
 * borrows a thread only while a handshake runs.
 */
package org.telepresence.media.dtls;
