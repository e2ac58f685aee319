/**
 * ICE (RFC 8445) by ice4j's agent, and the STUN and TURN server's client. ice4j decides; the
 * datagrams travel on our own sockets, so it keeps no thread per peer and never sees media.
 */
package org.telepresence.media.ice;
