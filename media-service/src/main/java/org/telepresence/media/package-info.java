/**
 * The media role: it carries, mixes and records what callers send. It is driven only by the bus.
 */
package org.telepresence.media;
