/**
 * The registrar (RFC 3261, 10.3) and the cluster's record of where users are. Each registered flow
 * stays on the node that took it; other nodes reach it over the bus.
 */
package org.telepresence.signaling.registrar;
