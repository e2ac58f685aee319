/**
 * Turns bus commands into calls on the transport and the mixers, and their events into bus
 * messages. All of its state belongs to the media service's event loop, which does no codec work.
 */
package org.telepresence.media.node;
