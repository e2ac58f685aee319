/**
 * SIP messages, transactions and dialogs (RFC 3261) on JAIN-SIP's parser and transaction machines.
 * Opens no socket and reads no clock: it is handed flows and timers, and runs on one thread.
 */
package org.telepresence.signaling.sip;
