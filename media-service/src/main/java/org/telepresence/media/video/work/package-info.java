/** The threads that video runs on, and its meters. It knows nothing of pictures. */
package org.telepresence.media.video.work;
