/** The seam between SIP calls and bridges: a call holds a seat, and a seat can reach its call. */
package org.telepresence.signaling.seat;
