/** What all users of native libraries share: FFmpeg's start-up and the count of live objects. */
package org.telepresence.media.natives;
