/** The canvas and its tiles: draws a scene, and on each tick only what changed. */
package org.telepresence.media.video.scene;
