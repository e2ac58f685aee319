package org.telepresence.system.av;

/** The video formats that a test phone speaks. */
public enum VideoCodec {
  VP8("VP8/90000", 96, ""),
  /** Constrained baseline at level 3.1 (720p at 30 fps), with fragmentation units. */
  H264("H264/90000", 97, "profile-level-id=42e01f;packetization-mode=1"),
  /** The same in packetization mode 0: one NAL unit in each packet. */
  H264_SINGLE_NAL("H264/90000", 98, "profile-level-id=42e01f"),
  H264_MAIN("H264/90000", 99, "profile-level-id=4d001f;packetization-mode=1");

  public final String encoding;
  public final int payloadType;
  public final String fmtp;

  VideoCodec(String encoding, int payloadType, String fmtp) {
    this.encoding = encoding;
    this.payloadType = payloadType;
    this.fmtp = fmtp;
  }
}
