/**
 * Serves the web client, which the build bundles from {@code src/main/web} onto the class path.
 * Touches only the HTTP router.
 */
package org.telepresence.signaling.web;
