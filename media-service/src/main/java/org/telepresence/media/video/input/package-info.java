/**
 * From a caller's packets to the picture that is due: assembly, timing, lip sync and key-frame
 * requests.
 */
package org.telepresence.media.video.input;
