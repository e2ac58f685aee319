/**
 * Plays a media file into a bridge, paced by the audio mixer. It reads files inside {@code
 * play-folder} and nothing else.
 */
package org.telepresence.media.playback;
