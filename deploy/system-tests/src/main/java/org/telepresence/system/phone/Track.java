package org.telepresence.system.phone;

import java.util.List;
import java.util.Optional;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.rtp.RtpSession;

/** What audio and video lines have in common: their session, and offer and answer (RFC 3264). */
public abstract sealed class Track permits AudioTrack, VideoTrack {
  final RtpSession session;
  final String kind;
  private final boolean rtcpMux;
  private volatile int sendType = -1;
  private volatile boolean permitted;
  private volatile boolean paused;

  Track(String kind, RtpSession session, boolean rtcpMux) {
    this.kind = kind;
    this.session = session;
    this.rtcpMux = rtcpMux;
  }

  /** The packets and reports of this line. */
  public RtpSession rtp() {
    return session;
  }

  /** Stops or resumes sending RTP without telling the other side; reports go on. */
  public void pause(boolean pause) {
    paused = pause;
  }

  /** The m-line and its attributes, as an offer or as the answer to one. */
  final String describe(Optional<Sdp.Media> offer, String direction) {
    boolean mux = rtcpMux && offer.map(media -> media.has("rtcp-mux")).orElse(true);
    return String.join("\n", lines(offer)) + (mux ? "\na=rtcp-mux" : "") + "\na=" + direction;
  }

  /** Follows the other side's description. */
  final void apply(Sdp.Media remote, boolean maySend) {
    Optional<Integer> type = remote.port() == 0 ? Optional.empty() : payloadType(remote);
    if (type.isEmpty() || remote.address().getAddress().isAnyLocalAddress()) {
      permitted = false;
      session.disconnect();
      return;
    }
    sendType = type.get();
    session.connect(remote.address(), rtcpMux && remote.has("rtcp-mux"));
    permitted = maySend && List.of("sendrecv", "recvonly").contains(remote.direction());
    negotiated(remote);
  }

  final boolean isSending() {
    return permitted && !paused;
  }

  final int sendType() {
    return sendType;
  }

  /** The other side's number for our codec. */
  abstract Optional<Integer> payloadType(Sdp.Media remote);

  abstract List<String> lines(Optional<Sdp.Media> offer);

  abstract void negotiated(Sdp.Media remote);

  abstract void close();
}
