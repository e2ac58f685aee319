package org.telepresence.media.rtcp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.telepresence.media.rtp.Packet;

class RtcpTest {
  private static final long TICK_NS = 250_000;

  private static final class Heard implements RtcpListener {
    final List<Long> values = new ArrayList<>();

    @Override
    public void onNack(int mediaSsrc, int sequence) {
      values.add((long) sequence);
    }

    @Override
    public void onRemb(int bitrate) {
      values.add((long) bitrate);
    }

    @Override
    public void onTmmbr(int senderSsrc, int mediaSsrc, int bitrate, int overhead) {
      values.add((long) bitrate);
    }

    @Override
    public void onTransportFeedback(TransportFeedback feedback) {
      for (int i = 0; i < feedback.count(); i++) {
        long arrivalNs = feedback.arrivalNs(i);
        values.add(arrivalNs == TransportFeedback.LOST ? -1 : arrivalNs / TICK_NS);
      }
    }
  }

  private static Packet hex(String text) {
    return Packet.copyOf(HexFormat.of().parseHex(text.replace(" ", "")));
  }

  private static List<Long> read(Packet packet) {
    Heard heard = new Heard();
    assertThat(new RtcpReader().read(packet, heard)).isTrue();
    return heard.values;
  }

  @Test
  void writesACompoundPacketWithANackAcrossTheWrap() {
    RtcpWriter writer = new RtcpWriter().start(1).receiverReport(List.of(), 0);
    Packet packet =
        writer.cname(new byte[] {'a', 'b'}).nack(2, new int[] {65535, 0, 15, 16}, 4).packet();

    assertThat(packet.toArray())
        .isEqualTo(
            hex("80c90001 00000001 81ca0003 00000001 01026162 00000000"
                    + " 81cd0004 00000001 00000002 ffff8001 00100000")
                .toArray());
    assertThat(read(packet)).containsExactly(65535L, 0L, 15L, 16L);
  }

  @Test
  void readsRunsAndOneBitVectorsOfTransportFeedback() {
    Packet packet = hex("afcd0006 00000001 00000002 000a0005 00000100 2002a800 01020304");
    packet.put32(4).set16(2, 7);

    assertThat(read(packet)).containsExactly(257L, 259L, 262L, -1L, 266L);
  }

  @Test
  void aBadLengthIsFoundBeforeAnythingIsHeard() {
    Heard heard = new Heard();

    assertThat(new RtcpReader().read(hex("81cd0003 00000001 00000002 00050000 80c90009"), heard))
        .isFalse();
    assertThat(heard.values).isEmpty();
  }

  @Property(seed = "1", tries = 100)
  void limitsAreRoundedDownSlightly(@ForAll @IntRange(min = 0) int bitrate) {
    RtcpWriter writer = new RtcpWriter().start(1).remb(bitrate, List.of(2)).tmmbr(2, bitrate, 40);

    assertThat(read(writer.packet()))
        .hasSize(2)
        .allMatch(told -> told <= bitrate && told >= bitrate - bitrate / 65536L);
  }

  @Property(seed = "1", tries = 100)
  void arrivalsSurviveTheRoundTrip(
      @ForAll @Size(min = 1, max = 50) List<@IntRange(max = 3000) Integer> ticks) {
    List<Long> arrivals = ticks.stream().map(tick -> tick % 3 == 0 ? -1 : 70_000L + tick).toList();
    TransportFeedback feedback = new TransportFeedback();
    feedback.start(65530);
    arrivals.forEach(tick -> feedback.add(tick < 0 ? TransportFeedback.LOST : tick * TICK_NS));

    assertThat(read(new RtcpWriter().start(1).transportFeedback(2, feedback).packet()))
        .isEqualTo(arrivals);
  }

  @Property(seed = "1", tries = 1000)
  void anyBodyIsSafe(
      @ForAll @IntRange(max = 63) int count,
      @ForAll @IntRange(min = 200, max = 206) int type,
      @ForAll @Size(max = 60) byte[] body) {
    byte[] words = Arrays.copyOf(body, body.length & ~3);
    Packet packet = new Packet().put8(0x80 | count).put8(type).put16(words.length / 4);
    RtcpFuzz.fuzzerTestOneInput(packet.put(words, 0, words.length).toArray());
  }
}
