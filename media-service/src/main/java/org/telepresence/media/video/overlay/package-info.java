/**
 * Names, marks and branding, drawn with Java2D into sprites. It reads only the files that settings
 * name.
 */
package org.telepresence.media.video.overlay;
