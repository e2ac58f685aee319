/**
 * Media sockets and the few threads that serve them, and which addresses they may use. It knows
 * nothing of what the datagrams hold.
 */
package org.telepresence.media.udp;
