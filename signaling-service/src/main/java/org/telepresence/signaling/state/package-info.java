/**
 * The one shared record of each bridge, and the only code that touches the shared map. Runs on the
 * signaling context.
 */
package org.telepresence.signaling.state;
