/** Typed, versioned JSON messages over the Vert.x event bus. The only code that touches the bus. */
package org.telepresence.common.bus;
