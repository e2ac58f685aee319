package org.telepresence.media.session;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.common.media.StreamPlan.Feedback;
import org.telepresence.media.repair.Parity;
import org.telepresence.media.repair.SendHistory;
import org.telepresence.media.repair.SendHistory.Entry;
import org.telepresence.media.rtp.ExtensionIds;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.RtpHeader;
import org.telepresence.media.rtp.RtpPacket;
import org.telepresence.media.stream.PacketizedFrame;

/** Makes the RTP packets of an outgoing video stream, for one negotiation. */
final class FramePackets {
  private static final int PADDING_BYTES = 255;
  private static final int VP8_EXTENDED = 0x80;
  private static final int VP8_HAS_PICTURE_ID = 0x80;

  private final Binding binding;
  private final SendHistory history;
  private final ExtensionIds extensions;
  private final @Nullable PayloadFormat red;
  private final @Nullable PayloadFormat ulpfec;
  private final Parity parity = new Parity();
  private final Packet unwrapped = new Packet();

  FramePackets(Binding binding, SendHistory history) {
    this.binding = binding;
    this.history = history;
    int transportSequence =
        binding.hasTransportFeedback() ? binding.extensions.transportSequence() : 0;
    extensions = new ExtensionIds(0, 0, binding.extensions.absSendTime(), transportSequence, 0);
    red = binding.sendFormat(Codec.RED);
    ulpfec = binding.sendFormat(Codec.ULPFEC);
  }

  /**
   * A receiver that cannot tell lost FEC from lost media has to wait for both, and libwebrtc stalls
   * for good if that wait is long. Only VP8's picture id tells them apart, so other codecs get FEC
   * only where there is no NACK to prefer.
   */
  boolean canProtect() {
    return red != null
        && ulpfec != null
        && (binding.plan.sendFormats().get(0).codec() == Codec.VP8
            || !binding.agreed(Feedback.NACK));
  }

  /**
   * Queues a picture and, unless {@code fecSpan} is 0, a FEC packet for each run of that length.
   */
  void queueFrame(
      PayloadFormat format, PacketizedFrame frame, int timestamp, int pictureId, int fecSpan) {
    long first = history.nextSequence();
    int count = frame.packetCount();
    for (int i = 0; i < count; i++) {
      Entry entry = start(format.payloadType(), i == count - 1, timestamp, fecSpan > 0);
      putPayload(entry.packet, format, frame, i, pictureId);
      entry.startsFrame = i == 0;
      history.commit(entry);
    }
    for (int i = 0; fecSpan > 0 && ulpfec != null && i < count; i += fecSpan) {
      Entry entry = start(ulpfec.payloadType(), false, timestamp, true);
      entry.protectedFrom = first + i;
      entry.protectedCount = Math.min(fecSpan, count - i);
      history.commit(entry);
    }
  }

  /** Queues a packet of nothing but padding, which may only follow a whole picture. */
  void queuePadding(int payloadType, int timestamp) {
    Entry entry = start(payloadType, false, timestamp, false);
    Packet packet = entry.packet;
    packet.set8(0, packet.u8(0) | RtpPacket.PADDING_BIT);
    packet.padTo(packet.getLength() + PADDING_BYTES - 1).put8(PADDING_BYTES);
    history.commit(entry);
  }

  /** Appends a FEC packet's payload. Its packets have left, so their extensions are final. */
  void completeFec(Entry fec) {
    parity.clear();
    for (int i = 0; i < fec.protectedCount; i++) {
      Entry media = history.sent(fec.protectedFrom + i);
      if (media != null) {
        int redHeader = RtpHeader.length(unwrapped.clear().put(media.packet));
        unwrapped.set8(1, (unwrapped.u8(1) & 0x80) | unwrapped.u8(redHeader));
        unwrapped.remove(redHeader, 1);
        parity.add(unwrapped);
      }
    }
    parity.writeFec(fec.packet, (int) fec.protectedFrom, fec.protectedCount);
  }

  /** Writes a packet again as RTX (RFC 4588 section 4). False if RTX cannot carry it. */
  boolean writeRtx(Packet original, int rtxSequence, Packet out) {
    PayloadFormat rtx = binding.rtxFor(original.u8(1) & 0x7f);
    if (rtx == null || (original.u8(0) & RtpPacket.PADDING_BIT) != 0) {
      return false;
    }
    int header = RtpHeader.length(original);
    out.clear().put(original.getBuffer(), 0, header).put16(original.u16(2));
    out.put(original.getBuffer(), header, original.getLength() - header);
    out.set8(1, (original.u8(1) & 0x80) | rtx.payloadType());
    out.set16(2, rtxSequence);
    out.set32(8, binding.plan.sources().localRtxSsrc());
    return true;
  }

  /** Picture ids (RFC 7741 section 4.2) are added here, as encoders are shared and ids are not. */
  private void putPayload(
      Packet out, PayloadFormat format, PacketizedFrame frame, int index, int pictureId) {
    int at = frame.offset(index);
    if (format.codec() == Codec.VP8 && canProtect() && (frame.data()[at] & VP8_EXTENDED) == 0) {
      out.put8(frame.data()[at++] | VP8_EXTENDED)
          .put8(VP8_HAS_PICTURE_ID)
          .put16(0x8000 | pictureId);
    }
    out.put(frame.data(), at, frame.offset(index + 1) - at);
  }

  private Entry start(int payloadType, boolean marker, int timestamp, boolean inRed) {
    Entry entry = history.prepare();
    int outerType = inRed && red != null ? red.payloadType() : payloadType;
    RtpHeader.start(entry.packet, outerType, marker, (int) entry.sequence, timestamp, binding.ssrc);
    RtpHeader.reserveExtensions(entry.packet, extensions);
    if (outerType != payloadType) {
      entry.packet.put8(payloadType);
    }
    return entry;
  }
}
