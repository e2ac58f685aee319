package org.telepresence.media.repair;

import java.util.Set;
import org.telepresence.common.media.StreamPlan.Feedback;
import org.telepresence.media.rtp.Times;

/**
 * Merges a decoder's wishes for a key frame into rate-limited requests. While they go unanswered,
 * each way that the peer may understand is tried in turn.
 */
public final class KeyFrameRequests {
  /** How to ask. */
  public enum Method {
    /** Not now: a request is still under way. */
    NONE,
    PLI,
    FIR,
    INFO
  }

  private static final long MIN_RTCP_INTERVAL_NS = 300 * Times.MS;
  private static final long INFO_INTERVAL_NS = Times.SECOND;

  /** A wish this soon after a request could be repeated means that the request failed. */
  private static final long UNANSWERED_NS = 2500 * Times.MS;

  private static final int TRIES_BEFORE_OTHER_WAYS = 3;

  private long nextAllowedNs = Times.LONG_AGO;
  private int tries;

  /**
   * Notes a wish, and returns what to do about it.
   *
   * @param sending whether the peer has sent any video; if not, its camera may simply be off
   */
  public Method onWish(Set<Feedback> agreed, boolean sending, long roundTripNs, long nowNs) {
    if (nowNs < nextAllowedNs) {
      return Method.NONE;
    }
    tries = sending && nowNs - nextAllowedNs < UNANSWERED_NS ? tries + 1 : 0;
    Method method = choose(agreed.contains(Feedback.PLI), agreed.contains(Feedback.FIR));
    nextAllowedNs =
        nowNs + (method == Method.INFO ? INFO_INTERVAL_NS : MIN_RTCP_INTERVAL_NS + roundTripNs);
    return method;
  }

  private Method choose(boolean pli, boolean fir) {
    int turn = tries < TRIES_BEFORE_OTHER_WAYS ? -1 : tries % 3;
    if ((!pli && !fir) || turn == 1) {
      return Method.INFO;
    }
    return fir && (!pli || turn == 0) ? Method.FIR : Method.PLI;
  }
}
