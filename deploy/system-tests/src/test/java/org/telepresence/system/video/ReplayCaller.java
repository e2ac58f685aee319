package org.telepresence.system.video;

import java.awt.Color;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.telepresence.system.agent.Call;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpPacket;
import org.telepresence.system.wire.UdpSocket;

/** A caller who only sends, and whose one stream is made of any ready payloads. */
final class ReplayCaller implements AutoCloseable {
  private static final int RTP_HEADER = 12;
  private static final int BURST = 20;

  private final Format format;
  private final UdpSocket socket = new UdpSocket(0);
  private final UserAgent agent;
  private final Call call;
  private final InetSocketAddress remote;
  private final long startNs = System.nanoTime();
  private int sequence;

  ReplayCaller(Product product, String bridge, Format format) {
    this.format = format;
    agent = UserAgent.udp(product.port("udp"), "replay" + socket.port());
    String video = format.mediaLine(socket.port(), format.fmtp);
    call = agent.invite(bridge, Sdp.describe(1, video, "a=sendonly"));
    remote = call.remoteSdp().video().address();
  }

  /** The payloads of one key frame and its headers, as GStreamer makes them. */
  static List<byte[]> keyFrame(Format format, int width, int height, Color colour) {
    // Theora's payloader holds a frame back until more follow.
    int frames = format == Format.THEORA ? 2 : 1;
    Path file = Folders.temporary("frame").resolve("packets");
    String source =
        "gst-launch-1.0 videotestsrc num-buffers=%d pattern=solid-color foreground-color=%d ! video/x-raw,format=I420,width=%d,height=%d,framerate=10/1,colorimetry=bt601 ! "
            .formatted(frames, Integer.toUnsignedLong(colour.getRGB()), width, height);
    String sink = " mtu=1200 max-ptime=1 ! rtpstreampay ! filesink location=" + file;
    // At its usual rate x264 has no bits left for the colour of a large picture.
    String encoder = format.gstreamerSender.replace("bitrate=400 ", "bitrate=16000 ");
    Program.run((source + encoder + sink).split(" "));
    ByteBuffer packets = ByteBuffer.wrap(Io.get(() -> Files.readAllBytes(file)));
    List<byte[]> payloads = new ArrayList<>();
    while (packets.hasRemaining()) {
      byte[] payload = new byte[packets.getChar() - RTP_HEADER];
      packets.position(packets.position() + RTP_HEADER).get(payload);
      payloads.add(payload);
    }
    return payloads;
  }

  /** Sends the payloads under one new timestamp, slowly enough for a socket's buffer. */
  void send(List<byte[]> payloads) {
    int timestamp = (int) ((System.nanoTime() - startNs) * 9 / 100_000);
    for (int i = 0; i < payloads.size(); i++) {
      boolean marker = i == payloads.size() - 1;
      socket.send(
          new RtpPacket(format.payloadType, marker, sequence++, timestamp, 1, payloads.get(i), 0)
              .bytes(),
          remote);
      if (i % BURST == BURST - 1) {
        Wait.pass(Duration.ofMillis(1));
      }
    }
  }

  @Override
  public void close() {
    call.close();
    agent.close();
    socket.close();
  }
}
