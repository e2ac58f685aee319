/**
 * A small SIP user agent that works on text, so that a test can send anything and sees exactly what
 * comes back. It carries no media.
 */
package org.telepresence.system.agent;
