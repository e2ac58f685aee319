/** Tells speech from other sound, and who has the floor. It is handed sound and does no I/O. */
package org.telepresence.media.audio.speaker;
