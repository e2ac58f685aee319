/**
 * The benchmarks behind {@code deploy/bench}. Each measures the whole server process from outside,
 * over SIP and RTP on loopback, and prints Markdown tables.
 */
package org.telepresence.system.bench;
