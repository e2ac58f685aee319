/** The command line, and the start and stop of a process with its roles. Knows every service. */
package org.telepresence.launcher;
