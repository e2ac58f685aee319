/**
 * RTP and RTCP as a simple endpoint speaks them, written from the RFCs apart from the product. It
 * keeps what arrives, with its time, for tests to judge.
 */
package org.telepresence.system.rtp;
