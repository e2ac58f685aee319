package org.telepresence.signaling.seat;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Participant;

/**
 * Who is at the far end of a call.
 *
 * @param user the user part of their URI
 * @param sourceAddress the IP address that their signaling comes from
 * @param trustedProxy whether that address is a proxy that many callers share
 * @param dialedOut whether the bridge placed the call, so that no PIN or lock applies
 * @param resumeToken the token of an earlier call of theirs, which this one is to replace
 */
public record Caller(
    String callId,
    String uri,
    String user,
    String sourceAddress,
    boolean trustedProxy,
    boolean dialedOut,
    Participant participant,
    @Nullable String resumeToken) {
  @Override
  public String toString() {
    return uri + " in call " + callId;
  }
}
