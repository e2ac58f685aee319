/** Pixels in native memory, and scaling and blending them. It knows no codec and no caller. */
package org.telepresence.media.video.picture;
