/**
 * Signal processing on interleaved float samples, where 1 is full scale. It touches nothing else.
 */
package org.telepresence.media.audio.dsp;
