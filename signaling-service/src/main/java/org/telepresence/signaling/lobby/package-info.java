/**
 * Getting in: PINs, the throttle on guessing them, and the keypad dialogue. Plain logic that is
 * handed its time and does no I/O.
 */
package org.telepresence.signaling.lobby;
