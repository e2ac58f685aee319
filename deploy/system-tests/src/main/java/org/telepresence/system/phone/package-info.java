/**
 * A SIP phone for tests and benchmarks: it sends known sound and pictures and keeps what returns.
 * Decoding happens on the thread that asks, so a phone that nobody looks at costs next to nothing.
 */
package org.telepresence.system.phone;
