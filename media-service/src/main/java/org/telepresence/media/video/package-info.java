/**
 * The video mixer: rooms, their members and their clock. It meets the network only through {@code
 * media.stream}.
 */
package org.telepresence.media.video;
