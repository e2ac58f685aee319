package org.telepresence.system.rtp;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.telepresence.system.process.Ports;
import org.telepresence.system.rtp.RtcpPacket.Kind;
import org.telepresence.system.wire.Link;
import org.telepresence.system.wire.Timer;
import org.telepresence.system.wire.UdpSocket;

/** Both directions of one m-line: a port pair, reports each second, and answers to NACK. */
public final class RtpSession implements AutoCloseable {
  private static final long NTP_AT_NANO_ZERO_NS =
      (System.currentTimeMillis() + 2_208_988_800_000L) * 1_000_000 - System.nanoTime();
  private static final long SECOND_NS = 1_000_000_000;
  private static final int HISTORY = 512;

  private final int clockRate;
  private final int cname;
  private final Link uplink;
  private final UdpSocket rtpSocket;
  private final UdpSocket rtcpSocket;
  private final Future<?> reports;
  private final int ssrc = ThreadLocalRandom.current().nextInt();
  private final long originNs =
      System.nanoTime() - ThreadLocalRandom.current().nextLong(1000 * SECOND_NS);
  private final @Nullable RtpPacket[] history = new RtpPacket[HISTORY];
  private final Reception reception = new Reception();
  private final List<RtpPacket> packets = new ArrayList<>();
  private final List<RtcpPacket> control = new ArrayList<>();
  private volatile Consumer<RtpPacket> receiver = packet -> {};
  private volatile Runnable keyFrameWanted = () -> {};
  private @Nullable InetSocketAddress target;
  private boolean muxed;
  private boolean keeping = true;
  private int sequence = ThreadLocalRandom.current().nextInt(0x8000);
  private int firSequence;
  private int packetsSent;
  private int bytesSent;
  private long packetCount;
  private long byteCount;
  private long lastArrivalNs;
  private volatile long lagNs;

  /** Sessions with the same {@code cname} belong to one caller and share a clock. */
  public RtpSession(int clockRate, int cname, Link uplink, Link downlink) {
    this.clockRate = clockRate;
    this.cname = cname;
    this.uplink = uplink;
    int port = Ports.free();
    rtpSocket = new UdpSocket(port);
    rtcpSocket = new UdpSocket(port + 1);
    rtpSocket.listen((datagram, source) -> downlink.carry(datagram, this::receive));
    rtcpSocket.listen((datagram, source) -> downlink.carry(datagram, this::receive));
    reports = Timer.PACKETS.every(SECOND_NS, () -> sendWithReport(new byte[0]));
  }

  public int port() {
    return rtpSocket.port();
  }

  public int ssrc() {
    return ssrc;
  }

  public synchronized void connect(InetSocketAddress remote, boolean rtcpMux) {
    target = remote;
    muxed = rtcpMux;
  }

  public synchronized void disconnect() {
    target = null;
  }

  public void onPacket(Consumer<RtpPacket> packetReceiver) {
    receiver = packetReceiver;
  }

  public void onKeyFrameRequest(Runnable action) {
    keyFrameWanted = action;
  }

  /** Whether arrivals are kept or only counted, as in long runs and large crowds. */
  public synchronized void keep(boolean keep) {
    keeping = keep;
  }

  /** Our RTP timestamp at a {@link System#nanoTime}; sender reports follow the same clock. */
  public int timestampAt(long timeNs) {
    return (int) Math.round((timeNs - originNs) / 1e9 * clockRate);
  }

  public synchronized void send(int payloadType, boolean marker, int timestamp, byte[] payload) {
    sequence = (sequence + 1) & 0xffff;
    RtpPacket packet =
        new RtpPacket(payloadType, marker, sequence, timestamp, ssrc, payload, System.nanoTime());
    history[sequence % HISTORY] = packet;
    packetsSent++;
    bytesSent += payload.length;
    if (lagNs == 0) {
      sendRaw(packet.bytes());
    } else {
      Timer.PACKETS.after(lagNs, () -> sendRaw(packet.bytes()));
    }
  }

  /** Holds back this line's RTP alone, as a slow encoder does. */
  public void lag(Duration lag) {
    lagNs = lag.toNanos();
  }

  /** Sends any bytes from the RTP port to the other side's. */
  public synchronized void sendRaw(byte[] datagram) {
    InetSocketAddress remote = target;
    if (remote != null) {
      uplink.carry(datagram, bytes -> rtpSocket.send(bytes, remote));
    }
  }

  /** Sends any bytes the way that RTCP goes. */
  public synchronized void sendRawRtcp(byte[] datagram) {
    if (muxed) {
      sendRaw(datagram);
    } else if (target != null) {
      InetSocketAddress remote = new InetSocketAddress(target.getAddress(), target.getPort() + 1);
      uplink.carry(datagram, bytes -> rtcpSocket.send(bytes, remote));
    }
  }

  public synchronized void sendPli() {
    sendWithReport(Kind.PLI.write(0, ssrc, reception.ssrc()));
  }

  public synchronized void sendFir() {
    sendWithReport(Kind.FIR.write(0, ssrc, 0, reception.ssrc(), ++firSequence << 24));
  }

  public synchronized void sendNack(int... lostSequences) {
    IntStream entries = IntStream.of(lostSequences).map(lost -> lost << 16);
    sendWithReport(
        Kind.NACK.write(
            0, IntStream.concat(IntStream.of(ssrc, reception.ssrc()), entries).toArray()));
  }

  public synchronized void sendRemb(int bitsPerSecond) {
    int exponent = Math.max(0, 32 - Integer.numberOfLeadingZeros(bitsPerSecond) - 18);
    int rate = 1 << 24 | exponent << 18 | bitsPerSecond >> exponent;
    sendWithReport(Kind.REMB.write(0, ssrc, 0, RtcpPacket.REMB_NAME, rate, reception.ssrc()));
  }

  public synchronized void sendTmmbr(int bitsPerSecond) {
    int exponent = Math.max(0, 32 - Integer.numberOfLeadingZeros(bitsPerSecond) - 17);
    int rate = exponent << 26 | (bitsPerSecond >> exponent) << 9 | 40;
    sendWithReport(Kind.TMMBR.write(0, ssrc, 0, reception.ssrc(), rate));
  }

  /** The RTP packets received so far, in order of arrival. */
  public synchronized List<RtpPacket> packets() {
    return List.copyOf(packets);
  }

  public synchronized List<RtpPacket> packetsSince(long timeNs) {
    int from = packets.size();
    while (from > 0 && packets.get(from - 1).timeNs() >= timeNs) {
      from--;
    }
    return List.copyOf(packets.subList(from, packets.size()));
  }

  /** The RTCP packets of one kind received so far. */
  public synchronized List<RtcpPacket> rtcp(Kind kind) {
    return control.stream().filter(packet -> packet.is(kind)).toList();
  }

  public synchronized long packetCount() {
    return packetCount;
  }

  public synchronized Tally tally() {
    return new Tally(packetCount, lastArrivalNs, System.nanoTime());
  }

  /** Payload bytes received. */
  public synchronized long byteCount() {
    return byteCount;
  }

  /** The longest time without an RTP packet between a {@link System#nanoTime} and now. */
  public Duration longestGapSince(long timeNs) {
    long nowNs = System.nanoTime();
    long previousNs = timeNs;
    long longestNs = 0;
    for (RtpPacket packet : packetsSince(timeNs)) {
      longestNs = Math.max(longestNs, packet.timeNs() - previousNs);
      previousNs = packet.timeNs();
    }
    return Duration.ofNanos(Math.max(longestNs, nowNs - previousNs));
  }

  public void stopReports() {
    reports.cancel(false);
  }

  @Override
  public void close() {
    stopReports();
    rtpSocket.close();
    rtcpSocket.close();
  }

  private synchronized void sendWithReport(byte[] feedback) {
    long nowNs = System.nanoTime();
    long ntpNs = NTP_AT_NANO_ZERO_NS + nowNs;
    int fraction = (int) ((ntpNs % SECOND_NS << 32) / SECOND_NS);
    IntStream head =
        packetsSent == 0
            ? IntStream.of(ssrc)
            : IntStream.of(
                ssrc,
                (int) (ntpNs / SECOND_NS),
                fraction,
                timestampAt(nowNs),
                packetsSent,
                bytesSent);
    int[] block = reception.block(nowNs);
    Kind kind = packetsSent == 0 ? Kind.RECEIVER_REPORT : Kind.SENDER_REPORT;
    byte[] report =
        kind.write(block.length / 6, IntStream.concat(head, IntStream.of(block)).toArray());
    // A CNAME of six letters: "tp" and four that come from the caller's number.
    byte[] name =
        Kind.SOURCE_DESCRIPTION.write(1, ssrc, 0x01067470, (cname & 0x0f0f0f0f) + 0x61616161, 0);
    sendRawRtcp(
        ByteBuffer.allocate(report.length + name.length + feedback.length)
            .put(report)
            .put(name)
            .put(feedback)
            .array());
  }

  private void receive(byte[] datagram) {
    long nowNs = System.nanoTime();
    int type = datagram[1] & 0xff;
    // RFC 5761, 4: these values of the second byte are RTCP's.
    if (type >= 192 && type <= 223) {
      RtcpPacket.parse(datagram, nowNs).forEach(this::receiveControl);
    } else {
      RtpPacket packet = RtpPacket.parse(datagram, nowNs);
      note(packet);
      receiver.accept(packet);
    }
  }

  private synchronized void note(RtpPacket packet) {
    reception.count(packet);
    packetCount++;
    lastArrivalNs = packet.timeNs();
    byteCount += packet.payload().length;
    if (keeping) {
      packets.add(packet);
    }
  }

  private synchronized void receiveControl(RtcpPacket packet) {
    if (keeping) {
      control.add(packet);
    }
    if (packet.is(Kind.SENDER_REPORT)) {
      reception.noteSenderReport(packet);
    } else if (packet.is(Kind.PLI) || packet.is(Kind.FIR)) {
      keyFrameWanted.run();
    } else if (packet.is(Kind.NACK)) {
      for (int lost : packet.lostSequences()) {
        RtpPacket sent = history[lost % HISTORY];
        if (sent != null && sent.sequence() == lost) {
          sendRaw(sent.bytes());
        }
      }
    }
  }
}
