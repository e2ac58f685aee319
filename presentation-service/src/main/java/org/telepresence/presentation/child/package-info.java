/** Keeps a child process running and gives it one job at a time, each with a deadline. */
package org.telepresence.presentation.child;
