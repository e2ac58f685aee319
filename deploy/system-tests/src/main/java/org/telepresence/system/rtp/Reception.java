package org.telepresence.system.rtp;

/** Counts one source's packets for receiver reports (RFC 3550, A.3). */
final class Reception {
  private int ssrc;
  private long first;
  private long highest;
  private long received;
  private long expectedAtReport;
  private long receivedAtReport;
  private int lastReportNtp;
  private long lastReportNs;

  void count(RtpPacket packet) {
    if (received == 0 || packet.ssrc() != ssrc) {
      ssrc = packet.ssrc();
      first = packet.sequence();
      highest = first;
      received = 0;
      expectedAtReport = 0;
      receivedAtReport = 0;
      lastReportNtp = 0;
    }
    highest += Math.max(0, (short) (packet.sequence() - highest));
    received++;
  }

  void noteSenderReport(RtcpPacket report) {
    lastReportNtp = report.word(1) << 16 | report.word(2) >>> 16;
    lastReportNs = report.timeNs();
  }

  int ssrc() {
    return ssrc;
  }

  /** The words of a report block, or none before the first packet. Jitter is not estimated. */
  int[] block(long nowNs) {
    if (received == 0) {
      return new int[0];
    }
    long expected = highest - first + 1;
    long interval = expected - expectedAtReport;
    long lostLately = Math.max(0, interval - (received - receivedAtReport));
    int fraction = interval == 0 ? 0 : (int) Math.min(255, lostLately * 256 / interval);
    expectedAtReport = expected;
    receivedAtReport = received;
    int loss = fraction << 24 | ((int) (expected - received) & 0xffffff);
    int delay = lastReportNtp == 0 ? 0 : (int) ((nowNs - lastReportNs) * 65_536 / 1_000_000_000L);
    return new int[] {ssrc, loss, (int) highest, 0, lastReportNtp, delay};
  }
}
