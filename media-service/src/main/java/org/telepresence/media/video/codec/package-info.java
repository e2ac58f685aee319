/**
 * Video encoders and decoders behind FFmpeg and libtheora. Each object has one owner, who closes
 * it.
 */
package org.telepresence.media.video.codec;
