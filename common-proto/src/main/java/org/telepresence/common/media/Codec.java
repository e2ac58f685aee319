package org.telepresence.common.media;

import java.util.Arrays;
import java.util.List;

/** What an RTP payload type can carry. The selectable codecs come best first. */
public enum Codec {
  OPUS("opus", "opus", 48000, -1, Kind.AUDIO),
  G722("g722", "G722", 8000, 9, Kind.AUDIO),
  SPEEX_UWB("speex-uwb", "speex", 32000, -1, Kind.AUDIO),
  SPEEX_WB("speex-wb", "speex", 16000, -1, Kind.AUDIO),
  PCMA("pcma", "PCMA", 8000, 8, Kind.AUDIO),
  PCMU("pcmu", "PCMU", 8000, 0, Kind.AUDIO),
  AMR_NB_OA("amr-nb-oa", "AMR", 8000, -1, Kind.AUDIO),
  AMR_NB_BE("amr-nb-be", "AMR", 8000, -1, Kind.AUDIO),
  SPEEX_NB("speex-nb", "speex", 8000, -1, Kind.AUDIO),
  ILBC("ilbc", "iLBC", 8000, -1, Kind.AUDIO),
  G729("g729", "G729", 8000, 18, Kind.AUDIO),
  GSM("gsm", "GSM", 8000, 3, Kind.AUDIO),
  VP8("vp8", "VP8", 90000, -1, Kind.VIDEO),
  H264_MP("h264-mp", "H264", 90000, -1, Kind.VIDEO),
  H264_BP("h264-bp", "H264", 90000, -1, Kind.VIDEO),
  MP4V_ES("mp4v-es", "MP4V-ES", 90000, -1, Kind.VIDEO),
  THEORA("theora", "theora", 90000, -1, Kind.VIDEO),
  H263_PLUS("h263+", "H263-1998", 90000, -1, Kind.VIDEO),
  H263("h263", "H263", 90000, 34, Kind.VIDEO),
  TELEPHONE_EVENT("telephone-event", "telephone-event", 0, -1, Kind.COMPANION),
  COMFORT_NOISE("cn", "CN", 0, 13, Kind.COMPANION),
  RED("red", "red", 0, -1, Kind.COMPANION),
  ULPFEC("ulpfec", "ulpfec", 90000, -1, Kind.COMPANION),
  RTX("rtx", "rtx", 90000, -1, Kind.COMPANION);

  /** A companion only ever goes beside an audio or video codec. */
  public enum Kind {
    AUDIO,
    VIDEO,
    COMPANION
  }

  private final String configName;
  private final String encodingName;
  private final int clockRate;
  private final int staticPayloadType;
  private final Kind kind;

  Codec(String configName, String encodingName, int clockRate, int staticPayloadType, Kind kind) {
    this.configName = configName;
    this.encodingName = encodingName;
    this.clockRate = clockRate;
    this.staticPayloadType = staticPayloadType;
    this.kind = kind;
  }

  /** Those that the {@code codecs} setting can name. */
  public static List<Codec> selectable() {
    return Arrays.stream(values()).filter(codec -> codec.kind != Kind.COMPANION).toList();
  }

  public String configName() {
    return configName;
  }

  /** The name in {@code a=rtpmap}. */
  public String encodingName() {
    return encodingName;
  }

  /** The RTP clock rate, or 0 where it follows the codec beside it. */
  public int clockRate() {
    return clockRate;
  }

  /** The number that RFC 3551 assigns, or -1. */
  public int staticPayloadType() {
    return staticPayloadType;
  }

  public Kind kind() {
    return kind;
  }
}
