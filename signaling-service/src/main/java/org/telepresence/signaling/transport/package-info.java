/**
 * The sockets of the signaling role, all on Vert.x: UDP, TCP, TLS, WebSocket and the HTTP front,
 * with the limits on connections. Hands whole messages to {@code sip}.
 */
package org.telepresence.signaling.transport;
