/**
 * A shared presentation's state, and the bus messages between signaling and presentation nodes.
 * Data only.
 */
package org.telepresence.common.presentation;
