package org.telepresence.system.audio;

import java.util.List;

/**
 * One audio payload format, and the GStreamer elements that speak it.
 *
 * @param encode from raw sound to the payloader; empty where GStreamer has no encoder
 * @param caps what the depayloader needs beside the name, the clock and the type
 * @param decode empty where GStreamer has no decoder
 */
record Format(
    String name,
    int type,
    String rtpmap,
    String fmtp,
    String encode,
    String pay,
    String caps,
    String depay,
    String decode) {

  private static final String AMR_CAPS = ",encoding-params=(string)1,octet-align=(string)1";
  private static final String SIXTY_MS = " min-ptime=60000000 max-ptime=60000000";

  /** Those without an encoder are not neighbours, because they send the same tone. */
  static final List<Format> ALL =
      List.of(
          plain("opus", 96, "opus/48000/2", "opusenc", "rtpopus", "opusdec"),
          new Format(
              "g729",
              18,
              "G729/8000",
              "annexb=no",
              "",
              "rtpg729pay" + SIXTY_MS,
              "",
              "rtpg729depay",
              "avdec_g729"),
          plain("pcmu", 0, "PCMU/8000", "mulawenc", "rtppcmu", "mulawdec"),
          ilbc(20),
          plain("pcma", 8, "PCMA/8000", "alawenc", "rtppcma", "alawdec"),
          ilbc(30),
          plain("g722", 9, "G722/8000", "avenc_g722", "rtpg722", "avdec_g722"),
          plain("gsm", 3, "GSM/8000", "gsmenc", "rtpgsm", "avdec_gsm"),
          new Format(
              "amr-nb-oa",
              97,
              "AMR/8000",
              "octet-align=1",
              "amrnbenc",
              "rtpamrpay",
              AMR_CAPS,
              "rtpamrdepay",
              "avdec_amrnb"),
          new Format(
              "amr-nb-be",
              98,
              "AMR/8000",
              "",
              "amrnbenc",
              "rtpamrpay",
              AMR_CAPS,
              "rtpamrdepay",
              "avdec_amrnb"),
          speex("speex-nb", 8000, 3),
          speex("speex-wb", 16000, 2),
          speex("speex-uwb", 32000, 1));

  String encodingName() {
    return rtpmap.split("/", -1)[0];
  }

  int clockRate() {
    return Integer.parseInt(rtpmap.split("/", -1)[1]);
  }

  private static Format plain(
      String name, int type, String rtpmap, String encode, String rtp, String decode) {
    return new Format(name, type, rtpmap, "", encode, rtp + "pay", "", rtp + "depay", decode);
  }

  private static Format ilbc(int mode) {
    return new Format(
        "ilbc-" + mode,
        99,
        "iLBC/8000",
        "mode=" + mode,
        "",
        "rtpilbcpay" + SIXTY_MS,
        ",mode=(string)" + mode,
        "rtpilbcdepay",
        "");
  }

  private static Format speex(String name, int rate, int framesPerPacket) {
    String encode = "audio/x-raw,rate=" + rate + " ! speexenc nframes=" + framesPerPacket;
    return plain(name, 100, "speex/" + rate, encode, "rtpspeex", "speexdec");
  }
}
