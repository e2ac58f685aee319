/**
 * Calls, from INVITE to BYE, in both directions: drives offer and answer over a dialog and ties it
 * to a seat. Knows nothing of sockets, and of bridges only what {@code seat} tells.
 */
package org.telepresence.signaling.call;
