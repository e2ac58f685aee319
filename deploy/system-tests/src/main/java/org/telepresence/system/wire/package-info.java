/**
 * Loopback sockets on one shared thread, timers, and links that lose, delay and throttle packets.
 * Nothing here sends to an address outside loopback.
 */
package org.telepresence.system.wire;
