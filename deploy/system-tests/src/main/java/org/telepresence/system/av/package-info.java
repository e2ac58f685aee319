/**
 * Known sounds and pictures, their encoding with FFmpeg and libopus, and measurements of what comes
 * back. It touches no socket.
 */
package org.telepresence.system.av;
