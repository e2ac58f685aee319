/**
 * Repairs video loss in both directions: reordering, NACK, the tail kept for retransmission, ULPFEC
 * and key-frame requests. It does no I/O and is handed the time.
 */
package org.telepresence.media.repair;
