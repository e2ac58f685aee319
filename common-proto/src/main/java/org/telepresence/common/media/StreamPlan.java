package org.telepresence.common.media;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One negotiated m-line. Directions are the bridge's own.
 *
 * @param mid the {@code a=mid} value, or empty
 * @param send whether the bridge sends; false together with {@code receive} while inactive
 * @param receive whether the bridge uses what comes; false on hold, so hold music stays out
 * @param held whether either side put the stream on hold, which stops the RTP timeout
 * @param sendFormats with the peer's numbers and parameters; the first codec is the one sent
 * @param receiveFormats with our numbers and the peer's parameters; any of them may come
 * @param extensions header extension ids
 * @param ptimeMs the packet time that the peer asked for, or 0
 * @param maxSendKbps the peer's {@code b=AS} or {@code b=TIAS}, or 0
 */
public record StreamPlan(
    Kind kind,
    String mid,
    String transportId,
    boolean send,
    boolean receive,
    boolean held,
    List<PayloadFormat> sendFormats,
    List<PayloadFormat> receiveFormats,
    Sources sources,
    Set<Feedback> feedback,
    Map<Extension, Integer> extensions,
    int ptimeMs,
    int maxSendKbps) {

  /** A leg has at most one stream of each kind. The bridge only receives {@code SLIDES}. */
  public enum Kind {
    AUDIO,
    VIDEO,
    SLIDES
  }

  /** What was agreed by {@code a=rtcp-fb} and {@code a=rtcp-rsize}. */
  public enum Feedback {
    NACK,
    PLI,
    FIR,
    TMMBR,
    REMB,
    TRANSPORT_CC,
    REDUCED_SIZE
  }

  /** The RTP header extensions that the bridge knows. */
  public enum Extension {
    MID,
    AUDIO_LEVEL,
    ABS_SEND_TIME,
    TRANSPORT_SEQUENCE,
    VIDEO_ORIENTATION
  }

  /**
   * SSRCs, as their 32 bits. Signaling picks ours, and picks new ones when a leg changes node.
   *
   * @param remoteSsrcs those that the peer declared, possibly none
   * @param remoteRtx the peer's {@code FID} groups: media SSRC by RTX SSRC
   */
  public record Sources(
      String cname,
      int localSsrc,
      int localRtxSsrc,
      List<Integer> remoteSsrcs,
      Map<Integer, Integer> remoteRtx) {}
}
