package org.telepresence.system.video;

import java.awt.Color;

/** The seven video codec names, and how GStreamer and the ffmpeg program each speak them. */
enum Format {
  VP8(
      96,
      "VP8",
      "",
      Color.RED,
      "vp8enc deadline=1 cpu-used=8 keyframe-max-dist=10 ! rtpvp8pay picture-id-mode=15-bit",
      "rtpvp8depay ! vp8dec",
      "-c:v libvpx -deadline realtime -cpu-used 8"),
  H264_BASELINE(
      97,
      "H264",
      "profile-level-id=42e01f;packetization-mode=0",
      Color.GREEN,
      "x264enc tune=zerolatency speed-preset=ultrafast bitrate=400 threads=1 key-int-max=10 option-string=slice-max-size=500"
          + " ! video/x-h264,profile=constrained-baseline ! rtph264pay config-interval=-1 aggregate-mode=none",
      "rtph264depay ! avdec_h264 max-threads=1",
      "-c:v libx264 -preset ultrafast -tune zerolatency -profile:v baseline -x264-params slice-max-size=500"
          + " -rtpflags h264_mode0"),
  H264_MAIN(
      98,
      "H264",
      "profile-level-id=4d001f;packetization-mode=1",
      Color.BLUE,
      "x264enc tune=zerolatency speed-preset=superfast bitrate=400 key-int-max=10 threads=1"
          + " ! video/x-h264,profile=main ! rtph264pay config-interval=-1 aggregate-mode=zero-latency",
      "rtph264depay ! avdec_h264 max-threads=1",
      "-c:v libx264 -preset veryfast -tune zerolatency -profile:v main -flags +global_header"),
  H263(
      34,
      "H263",
      "CIF=1;QCIF=1",
      Color.YELLOW,
      "avenc_h263 gop-size=10 bitrate=500000 ps=1 ! rtph263pay",
      "rtph263depay ! avdec_h263",
      // With motion vectors, ffmpeg 5.1 writes mode B headers whose SBIT and EBIT are wrong.
      "-c:v h263 -motion_est zero -mb_info 600 -qmin 5 -rtpflags rfc2190"),
  H263_PLUS(
      99,
      "H263-1998",
      "CIF=1;QCIF=1",
      Color.CYAN,
      "avenc_h263p gop-size=10 bitrate=500000 ! rtph263ppay",
      "rtph263pdepay ! avdec_h263",
      "-c:v h263p"),
  MP4V_ES(
      100,
      "MP4V-ES",
      "profile-level-id=3",
      Color.MAGENTA,
      "avenc_mpeg4 gop-size=10 bitrate=500000 ! rtpmp4vpay config-interval=-1",
      "rtpmp4vdepay ! mpeg4videoparse ! avdec_mpeg4 max-threads=1",
      "-c:v mpeg4 -flags +global_header"),
  THEORA(
      101,
      "theora",
      "sampling=YCbCr-4:2:0;width=352;height=288;delivery-method=in_band",
      new Color(255, 128, 0),
      "theoraenc bitrate=400 drop-frames=false keyframe-force=8 speed-level=2 ! rtptheorapay config-interval=1",
      "rtptheoradepay ! theoradec",
      "-c:v libtheora");

  final int payloadType;
  final String encoding;
  final String fmtp;
  final Color color;
  final String gstreamerSender;
  final String gstreamerReceiver;
  final String ffmpegSender;

  Format(
      int payloadType,
      String encoding,
      String fmtp,
      Color color,
      String gstreamerSender,
      String gstreamerReceiver,
      String ffmpegSender) {
    this.payloadType = payloadType;
    this.encoding = encoding;
    this.fmtp = fmtp;
    this.color = color;
    this.gstreamerSender = gstreamerSender;
    this.gstreamerReceiver = gstreamerReceiver;
    this.ffmpegSender = ffmpegSender;
  }

  /** Its video line with these parameters, which may be none. */
  String mediaLine(int port, String parameters) {
    String line =
        "m=video "
            + port
            + " RTP/AVP "
            + payloadType
            + "\na=rtpmap:"
            + payloadType
            + " "
            + encoding
            + "/90000";
    return parameters.isEmpty() ? line : line + "\na=fmtp:" + payloadType + " " + parameters;
  }
}
