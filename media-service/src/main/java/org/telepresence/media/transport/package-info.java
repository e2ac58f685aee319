/**
 * Connects legs to the network: joins sockets, ICE, DTLS, SRTP and RTP sessions, and keeps their
 * clocks. Each leg lives on one network thread. The receive path is in {@code Transport}.
 */
package org.telepresence.media.transport;
