/**
 * Seats: admits calls, keeps each call's leg as the bridge's record says, and gives the rest of the
 * service one entrance, {@link org.telepresence.signaling.bridge.Conferences}.
 */
package org.telepresence.signaling.bridge;
