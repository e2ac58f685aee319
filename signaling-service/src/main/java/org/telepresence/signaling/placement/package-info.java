/**
 * Which node mixes which bridge: load, failover, draining, fencing and the callers of a dead
 * signaling node. Changes records and commands media nodes; knows nothing of SIP.
 */
package org.telepresence.signaling.placement;
