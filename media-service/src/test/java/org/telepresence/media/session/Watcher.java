package org.telepresence.media.session;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.telepresence.media.stream.ReceivedPacket;
import org.telepresence.media.stream.VideoLink;

/** Keeps what a video link hands over. */
final class Watcher implements VideoLink.Receiver {
  final List<byte[]> payloads = new ArrayList<>();
  int losses;
  int keyFrameRequests;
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
    keyFrameRequests++;
  }
}
