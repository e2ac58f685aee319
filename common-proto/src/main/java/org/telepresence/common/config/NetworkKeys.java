package org.telepresence.common.config;

import java.util.Optional;

/** Settings of media sockets, ICE and loss repair. */
public final class NetworkKeys {
  public static final Key<Optional<String>> MEDIA_ADDRESS =
      Key.global(
          "media-address",
          new ValueType<Optional<String>>(
              "a local address, or * for all",
              text ->
                  text.isEmpty() || text.equals("*")
                      ? Optional.empty()
                      : Optional.of(Values.parseHost(text)),
              address -> address.orElse("*")),
          "*");
  public static final Key<Optional<String>> PUBLIC_ADDRESS =
      Key.global("public-address", HostPort.HOST.optional(), "");
  public static final Key<Range> RTP_PORT_RANGE =
      Key.global("rtp-port-range", Range.within(1, 65535), "30000;39999");
  public static final Key<Integer> ICE_PORT = Key.global("ice-port", Values.PORT, "20070");
  public static final Key<Integer> RTP_TIMEOUT =
      Key.global("rtp-timeout", Values.integer(0, 86_400), "60");
  public static final Key<Integer> SETUP_TIMEOUT =
      Key.global("media-setup-timeout", Values.integer(1, 300), "30");
  public static final Key<Boolean> RTP_SYMMETRIC =
      Key.global("rtp-symmetric-enabled", Values.BOOLEAN, "yes");
  public static final Key<Boolean> ICE_STUN_ENABLED =
      Key.global("icestun-enabled", Values.BOOLEAN, "yes");
  public static final Key<Optional<StunServer>> STUN_SERVER =
      new Key<>("stun-server", StunServer.TYPE, "*", false, true);
  public static final Key<Integer> RTP_BUFFER_SIZE =
      Key.global("rtp-buffersize", Values.integer(1500, 1 << 28), "1048576");
  public static final Key<Range> AVPF_TAIL_LENGTH =
      Key.global("avpf-tail-length", Range.within(1, 16_384), "200;500");
  public static final Key<Boolean> CONGESTION_CONTROL =
      Key.perBridge("congestion-ctrl-enabled", Values.BOOLEAN, "yes");
  public static final Key<Boolean> VIDEO_JITTER_BUFFER =
      Key.perBridge("video-jb-enabled", Values.BOOLEAN, "yes");

  private NetworkKeys() {}
}
