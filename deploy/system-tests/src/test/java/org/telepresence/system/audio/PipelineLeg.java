package org.telepresence.system.audio;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Locale;
import org.telepresence.system.agent.Call;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.wire.UdpSocket;

/**
 * A call whose RTP is a GStreamer pipeline's. The packets pass through here, to come from the port
 * in the SDP. GStreamer knows only octet-aligned AMR, so Osmocom's library repacks the other kind.
 */
final class PipelineLeg implements AutoCloseable {
  private static final int RTP_HEADER = 12;

  final Format format;

  /** Whether the pipeline's packets reach the bridge. */
  volatile boolean talking;

  private final UdpSocket socket = new UdpSocket(Ports.free());
  private final int pipelinePort = Ports.free();
  private final UserAgent agent;
  private final Call call;

  PipelineLeg(Product product, String bridge, Format format) {
    this.format = format;
    agent = UserAgent.udp(product.port("udp"), format.name());
    call =
        agent.invite(
            bridge,
            Sdp.describe(
                1,
                "m=audio " + socket.port() + " RTP/AVP " + format.type(),
                "a=rtpmap:" + format.type() + " " + format.rtpmap(),
                format.fmtp().isEmpty() ? "" : "a=fmtp:" + format.type() + " " + format.fmtp()));
    assertThat(call.status()).as(format.name()).isEqualTo(200);
    InetSocketAddress mixer = call.remoteSdp().audio().address();
    socket.listen(
        (packet, source) -> {
          if (source.getPort() == mixer.getPort()) {
            socket.send(repack(packet, "osmo_amr_bwe_to_oa"), Ports.loopback(pipelinePort));
          } else if (talking) {
            socket.send(repack(packet, "osmo_amr_oa_to_bwe"), mixer);
          }
        });
  }

  /** The start of a pipeline that yields the codec frames which the bridge sends. */
  String source() {
    return "udpsrc address=%s port=%d caps=application/x-rtp,media=audio,payload=%d,clock-rate=%d,encoding-name=%s%s ! %s"
        .formatted(
            Ports.LOOPBACK,
            pipelinePort,
            format.type(),
            format.clockRate(),
            format.encodingName().toUpperCase(Locale.ROOT),
            format.caps(),
            format.depay());
  }

  /** The end of a pipeline that sends codec frames to the bridge. */
  String sink() {
    return "%s pt=%d ! udpsink host=%s port=%d bind-address=%3$s sync=false async=false"
        .formatted(format.pay(), format.type(), Ports.LOOPBACK, socket.port());
  }

  @Override
  public void close() {
    call.close();
    agent.close();
    socket.close();
  }

  private byte[] repack(byte[] packet, String conversion) {
    if (!format.name().equals("amr-nb-be")) {
      return packet;
    }
    int length = packet.length - RTP_HEADER;
    byte[] payload = Arrays.copyOfRange(packet, RTP_HEADER, packet.length + 2);
    int repacked =
        Function.getFunction("osmonetif", conversion)
            .invokeInt(new Object[] {payload, length, payload.length});
    byte[] result = Arrays.copyOf(packet, RTP_HEADER + Math.max(0, repacked));
    System.arraycopy(payload, 0, result, RTP_HEADER, result.length - RTP_HEADER);
    return result;
  }
}
