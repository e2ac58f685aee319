package org.telepresence.media.dtls;

import org.telepresence.media.srtp.MasterKey;

/** What a handshake yields: the key that we encrypt with, and the one that the peer does. */
public record SrtpKeys(MasterKey local, MasterKey remote) {}
