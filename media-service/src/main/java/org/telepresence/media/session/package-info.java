/**
 * A leg's RTP sessions and streams, between decrypted packets and the mixers' links. It does no
 * I/O: packets, the time and a wire to send on are handed to it.
 */
package org.telepresence.media.session;
