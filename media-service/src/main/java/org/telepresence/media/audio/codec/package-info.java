/**
 * Audio codecs and their RTP payload formats, behind two small interfaces. It owns their native
 * state.
 */
package org.telepresence.media.audio.codec;
