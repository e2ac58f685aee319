/**
 * The RTP payload formats of the video codecs, as plain functions of bytes. No native code, clock
 * or socket.
 */
package org.telepresence.media.video.payload;
