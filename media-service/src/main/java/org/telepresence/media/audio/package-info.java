/**
 * The audio engine: its clock threads, and the rooms and members that they mix. Sockets stay behind
 * AudioLink.
 */
package org.telepresence.media.audio;
