package org.telepresence.media.session;

import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.rtcp.RtcpListener.ReportBlock;
import org.telepresence.media.rtp.Drop;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.RtpHeader;
import org.telepresence.media.rtp.RtpPacket;
import org.telepresence.media.rtp.RtpSource;
import org.telepresence.media.rtp.Times;
import org.telepresence.media.stream.AudioLink;
import org.telepresence.media.stream.ReceivedPacket;

/** A leg's sound. It is sent on the mixer's own thread, and never queues behind video. */
final class AudioStream extends MediaStream implements AudioLink {
  private static final int MAX_MISORDER = 100;

  private final Packet outgoing = new Packet(256);
  private final IntSupplier pathBitrate;
  private int sequence;
  private volatile @Nullable Consumer<ReceivedPacket> receiver;
  private volatile double recentLoss;
  private volatile int peerLimit = Integer.MAX_VALUE;

  /** {@code pathBitrate} is what the leg's video has found the path to carry. */
  AudioStream(LegContext context, RoundTrip roundTrip, IntSupplier pathBitrate) {
    super(context, roundTrip, MAX_MISORDER, 2500 * Times.MS);
    this.pathBitrate = pathBitrate;
    sequence = context.firstSequence();
  }

  @Override
  public void setReceiver(@Nullable Consumer<ReceivedPacket> receiver) {
    this.receiver = receiver;
  }

  @Override
  public void send(
      PayloadFormat format, byte[] data, int length, long mediaTimeNs, boolean marker) {
    Binding current = binding;
    if (current == null || !current.canSend()) {
      return;
    }
    int timestamp = sent.timestamp(mediaTimeNs, format.clockRate());
    RtpHeader.start(outgoing, format.payloadType(), marker, sequence++, timestamp, current.ssrc);
    long nowNs = context.nowNs();
    sent.count(length, nowNs);
    sent.traffic.add(RtpPacket.HEADER_BYTES + length, nowNs);
    current.wire.sendRtp(outgoing.put(data, 0, length));
  }

  @Override
  public double sendLoss() {
    return recentLoss;
  }

  @Override
  public int availableBitrate() {
    Binding current = binding;
    int limit = Math.min(peerLimit, pathBitrate.getAsInt());
    return current == null ? limit : Math.min(limit, current.maxSendBitrate());
  }

  @Override
  @Nullable Drop receive(RtpPacket packet, Binding current) {
    RtpSource source = sources.admit(packet.ssrc(), packet.arrivalNs());
    if (source == null) {
      return Drop.SSRC_LIMIT;
    }
    if (!source.accept(packet, packet.format().codec() != Codec.TELEPHONE_EVENT)) {
      return Drop.SEQUENCE_JUMP;
    }
    Consumer<ReceivedPacket> target = receiver;
    if (target == null || !current.plan.receive()) {
      return Drop.NOT_RECEIVING;
    }
    target.accept(packet);
    return null;
  }

  @Override
  void onReceptionReport(ReportBlock block, long roundTripNs, long nowNs) {
    // Protection is wanted at once, and is given up slowly.
    double before = recentLoss;
    recentLoss = Math.max(block.fractionLost(), (before + block.fractionLost()) / 2);
  }

  @Override
  void limitTo(int bitrate) {
    peerLimit = bitrate;
  }
}
