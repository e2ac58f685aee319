/**
 * The signaling role. {@link org.telepresence.signaling.SignalingService} puts its parts together;
 * all of them run on that service's one Vert.x context.
 */
package org.telepresence.signaling;
