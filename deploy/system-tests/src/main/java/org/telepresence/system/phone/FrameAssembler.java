package org.telepresence.system.phone;

import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.rtp.RtpPacket;
import org.telepresence.system.rtp.RtpSession;

/** Puts packets in order and hands on only frames that nothing before them is missing from. */
final class FrameAssembler {
  private static final long NACK_INTERVAL_NS = 120_000_000;
  private static final long GIVE_UP_NS = 700_000_000;
  private static final int MAX_NACKED = 100;

  private final VideoCodec codec;
  private final RtpSession session;
  private final boolean feedback;
  private final Consumer<Frame> frames;
  private final TreeMap<Long, RtpPacket> waiting = new TreeMap<>();
  private final ByteArrayOutputStream frame = new ByteArrayOutputStream();
  private boolean started;
  private int ssrc;
  private long next;
  private boolean decodable;
  private boolean key;
  private long nackedNs;
  private long askedNs;

  FrameAssembler(VideoCodec codec, RtpSession session, boolean feedback, Consumer<Frame> frames) {
    this.codec = codec;
    this.session = session;
    this.feedback = feedback;
    this.frames = frames;
  }

  synchronized void add(RtpPacket packet) {
    long nowNs = packet.timeNs();
    if (!started || packet.ssrc() != ssrc) {
      started = true;
      ssrc = packet.ssrc();
      next = packet.sequence();
      nackedNs = nowNs - NACK_INTERVAL_NS;
      askedNs = nowNs;
      decodable = false;
      waiting.clear();
    }
    int ahead = (short) (packet.sequence() - next);
    if (ahead >= 0) {
      waiting.putIfAbsent(next + ahead, packet);
    }
    Map.Entry<Long, RtpPacket> oldest = waiting.firstEntry();
    if (oldest != null
        && oldest.getKey() > next
        && nowNs - oldest.getValue().timeNs() > GIVE_UP_NS) {
      next = oldest.getKey();
      decodable = false;
    }
    for (RtpPacket inOrder = waiting.remove(next);
        inOrder != null;
        inOrder = waiting.remove(++next)) {
      take(inOrder, nowNs);
    }
    if (feedback) {
      askForRepair(nowNs);
    }
  }

  private void take(RtpPacket packet, long nowNs) {
    if (packet.payload().length == 0) {
      return;
    }
    if (VideoPayload.startsKeyFrame(codec, packet.payload())) {
      frame.reset();
      decodable = true;
      key = true;
    }
    if (decodable) {
      VideoPayload.join(codec, packet.payload(), frame);
      if (packet.marker()) {
        frames.accept(new Frame(frame.toByteArray(), key, packet.timestamp(), nowNs));
        frame.reset();
        key = false;
      }
    }
  }

  private void askForRepair(long nowNs) {
    if (!waiting.isEmpty() && nowNs - nackedNs >= NACK_INTERVAL_NS) {
      nackedNs = nowNs;
      session.sendNack(
          LongStream.range(next, waiting.lastKey())
              .filter(sequence -> !waiting.containsKey(sequence))
              .limit(MAX_NACKED)
              .mapToInt(sequence -> (int) sequence & 0xffff)
              .toArray());
    }
    if (!decodable && nowNs - askedNs >= GIVE_UP_NS) {
      askedNs = nowNs;
      session.sendPli();
    }
  }
}
