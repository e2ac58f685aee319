/** Where tiles lie, who has one, and how a picture fits in it. Pure geometry. */
package org.telepresence.media.video.layout;
