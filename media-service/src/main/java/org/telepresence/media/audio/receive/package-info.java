/**
 * From one caller's RTP packets to steady sound and keypad digits. It is handed the time and does
 * no I/O.
 */
package org.telepresence.media.audio.receive;
