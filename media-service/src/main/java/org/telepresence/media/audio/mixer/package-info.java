/**
 * Picks the voices to mix and sums them in each format that somebody hears. One mixing thread owns
 * it all.
 */
package org.telepresence.media.audio.mixer;
