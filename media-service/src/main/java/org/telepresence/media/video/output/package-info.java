/** From the canvas to those who watch: quality tiers, receivers' limits and the shared encoders. */
package org.telepresence.media.video.output;
