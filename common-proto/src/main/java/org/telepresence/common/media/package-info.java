/** The messages between signaling and a media node. Plain data, sent as JSON. */
package org.telepresence.common.media;
