/**
 * The control API under {@code /api/v1}: routes, tokens, JSON and server-sent events. What it
 * serves is described by the {@code openapi.json} beside it.
 */
package org.telepresence.signaling.api;
