/**
 * From the mix to callers' RTP payloads, through as few encoders as will do. One mixing thread owns
 * it all.
 */
package org.telepresence.media.audio.send;
