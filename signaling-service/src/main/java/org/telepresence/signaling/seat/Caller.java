package org.telepresence.signaling.seat;

import org.telepresence.common.media.Participant;

/**
 * Who is at the far end of a call.
 *
 * @param user the user part of their URI
 * @param sourceAddress the IP address that their signaling comes from
 * @param trustedProxy whether that address is a proxy that many callers share
 * @param dialedOut whether the bridge placed the call, so that no PIN or lock applies
 */
public record Caller(
    String callId,
    String uri,
    String user,
    String sourceAddress,
    boolean trustedProxy,
    boolean dialedOut,
    Participant participant) {}
