package org.telepresence.media.session;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.telepresence.media.stream.ReceivedPacket;
import org.telepresence.media.stream.VideoLink;

/** Keeps what a video link hands over. */
public final class Watcher implements VideoLink.Receiver {
  final List<byte[]> payloads = new ArrayList<>();
  int losses;
  private final AtomicInteger keyFrameRequests = new AtomicInteger();
  long senderTimeNs;

  @Override
  public void onPacket(ReceivedPacket packet) {
    payloads.add(
        Arrays.copyOfRange(packet.data(), packet.offset(), packet.offset() + packet.length()));
    senderTimeNs = packet.senderTimeNs();
  }

  @Override
  public void onLoss() {
    losses++;
  }

  @Override
  public void onKeyFrameRequest() {
    keyFrameRequests.incrementAndGet();
  }

  public int keyFrameRequests() {
    return keyFrameRequests.get();
  }
}
