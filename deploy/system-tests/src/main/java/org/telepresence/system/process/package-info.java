/**
 * Runs the product and outside programs as processes, and observes them from outside. It knows the
 * product only by its command line, configuration file and HTTP endpoints.
 */
package org.telepresence.system.process;
