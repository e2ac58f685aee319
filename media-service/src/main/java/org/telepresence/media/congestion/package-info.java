/**
 * Estimates what a path can carry, in either direction, from delay, loss and the peer's own limits.
 * It does no I/O and is handed the time. Rates are in bit/s.
 */
package org.telepresence.media.congestion;
