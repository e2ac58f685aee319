package org.telepresence.media.video.input;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.stream.ReceivedPacket;
import org.telepresence.media.video.payload.CodedFrame;
import org.telepresence.media.video.payload.FrameAssembler;
import org.telepresence.media.video.payload.LargeFrames;
import org.telepresence.media.video.work.VideoMetrics;
import org.telepresence.media.video.work.VideoMetrics.Drop;

/** The network thread's half of an incoming stream: packets in, timed frames into the queue. */
final class Intake implements FrameAssembler.Sink {
  private final FrameQueue queue;
  private final LargeFrames largeFrames;
  private final boolean zeroArtifacts;
  private final VideoMetrics metrics;
  private final LongSupplier clockNs;
  private final Playout playout = new Playout();
  private @Nullable PayloadFormat format;
  private @Nullable FrameAssembler assembler;
  private Codec codec = Codec.VP8;
  private int rotation;

  /** The sender's wall clock at RTP timestamp zero. */
  private long senderEpochNs = ReceivedPacket.UNKNOWN_TIME;

  private volatile long lastPacketNs = ReceivedPacket.UNKNOWN_TIME;

  Intake(
      FrameQueue queue,
      LargeFrames largeFrames,
      boolean zeroArtifacts,
      VideoMetrics metrics,
      LongSupplier clockNs) {
    this.queue = queue;
    this.largeFrames = largeFrames;
    this.zeroArtifacts = zeroArtifacts;
    this.metrics = metrics;
    this.clockNs = clockNs;
  }

  void onPacket(ReceivedPacket packet) {
    if (packet.length() == 0 || packet.format().codec().kind() != Codec.Kind.VIDEO) {
      return;
    }
    if (assembler == null || !packet.format().equals(format)) {
      if (assembler != null) {
        queue.interrupt(true);
      }
      format = packet.format();
      codec = format.codec();
      assembler = new FrameAssembler(format, this, largeFrames);
    }
    // A packet may have waited for the repair of an earlier one, so its own arrival time is not it.
    lastPacketNs = clockNs.getAsLong();
    // 3GPP TS 26.114 section 7.4.5: the orientation may be sent only when it changes.
    if (packet.rotation() >= 0) {
      rotation = packet.rotation();
    }
    senderEpochNs =
        packet.senderTimeNs() == ReceivedPacket.UNKNOWN_TIME
            ? ReceivedPacket.UNKNOWN_TIME
            : packet.senderTimeNs() - Playout.toNs(packet.timestamp());
    assembler.add(
        packet.data(), packet.offset(), packet.length(), packet.timestamp(), packet.marker());
  }

  void onLoss() {
    if (assembler != null) {
      assembler.lose();
    }
  }

  /** Any thread. */
  boolean heardWithin(long spanNs, long nowNs) {
    long lastNs = lastPacketNs;
    return lastNs != ReceivedPacket.UNKNOWN_TIME && nowNs - lastNs < spanNs;
  }

  @Override
  public void onFrame(CodedFrame frame, long timestamp) {
    FrameQueue.Entry entry = queue.spare();
    entry.frame.copyFrom(frame);
    entry.codec = codec;
    entry.rotation = rotation;
    entry.arrivalNs = lastPacketNs;
    entry.dueNs = playout.dueNs(timestamp, entry.arrivalNs);
    entry.senderTimeNs =
        senderEpochNs == ReceivedPacket.UNKNOWN_TIME
            ? ReceivedPacket.UNKNOWN_TIME
            : senderEpochNs + Playout.toNs(timestamp);
    queue.offer(entry);
  }

  @Override
  public void onBroken(boolean malformed) {
    metrics.dropped(malformed ? Drop.MALFORMED : Drop.INCOMPLETE);
    queue.interrupt(zeroArtifacts);
  }
}
