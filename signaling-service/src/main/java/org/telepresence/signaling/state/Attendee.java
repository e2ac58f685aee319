package org.telepresence.signaling.state;

/** A member together with the bridge that it is in. */
public record Attendee(BridgeRecord bridge, Member member) {}
