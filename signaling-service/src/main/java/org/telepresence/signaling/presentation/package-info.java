/**
 * Slide sharing as clients see it: uploads over HTTP and control by INFO. It keeps its state in the
 * bridge record and drives a presentation node over the bus; it stores no file.
 */
package org.telepresence.signaling.presentation;
