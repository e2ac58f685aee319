package org.telepresence.media.video.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.telepresence.media.video.fixture.Formats.format;

import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.PayloadFormat;
import org.telepresence.media.stream.PacketizedFrame;

class VideoPayloadTest {
  private static final HexFormat HEX = HexFormat.of();

  /** Payloads in hex; "!" after one sets its marker, "+" starts a timestamp, "lost" is a gap. */
  private static Frames receive(Codec codec, String fmtp, String... packets) {
    Frames frames = new Frames();
    FrameAssembler assembler = assembler(format(codec, fmtp), frames);
    long timestamp = 0;
    for (String packet : packets) {
      if (packet.equals("lost")) {
        assembler.lose();
      } else {
        timestamp += packet.startsWith("+") ? 3000 : 0;
        byte[] data = HEX.parseHex(packet.replaceAll("[+! ]", ""));
        assembler.add(data, 0, data.length, timestamp, packet.endsWith("!"));
      }
    }
    return frames;
  }

  @Test
  void vp8SkipsEveryOptionalFieldOfTheDescriptor() {
    Frames frames =
        receive(Codec.VP8, "", "90 f0 8123 07 40 10aa", "91 80 05 bb!", "+10 11cc!", "+90 80!");
    assertThat(frames.outcomes).containsExactly("key 10aabb", "delta 11cc", "malformed");
  }

  @Test
  void aFrameWithoutItsBeginningOrItsMiddleIsNeverPassedOn() {
    Frames frames = receive(Codec.VP8, "", "00 aa!", "+10 11", "lost", "00 bb!", "+10 13!");
    assertThat(frames.outcomes)
        .containsExactly("incomplete", "incomplete", "incomplete", "delta 13");
  }

  @Test
  void aNewTimestampEndsAFrameWhoseMarkerIsMissing() {
    assertThat(receive(Codec.VP8, "", "10 10", "+10 11!").outcomes)
        .containsExactly("key 10", "delta 11");
  }

  @Test
  void anEndlessFrameIsDropped() {
    Frames frames = new Frames();
    FrameAssembler assembler = assembler(format(Codec.VP8, ""), frames);
    byte[] packet = new byte[1025];
    for (int i = 0; i <= FrameAssembler.MAX_FRAME_BYTES / 1024; i++) {
      assembler.add(packet, 0, packet.length, 0, false);
    }
    assertThat(frames.outcomes).containsExactly("malformed");
  }

  @Test
  void aFrameJustWithinTheLimitComesWholeAndSoDoesTheNext() {
    Frames frames = new Frames();
    FrameAssembler assembler = assembler(format(Codec.VP8, ""), frames);
    int count = FrameAssembler.MAX_FRAME_BYTES / 1024 - 1;
    byte[] packet = new byte[1025];
    for (int i = 0; i < count; i++) {
      packet[0] = (byte) (i == 0 ? 0x10 : 0);
      assembler.add(packet, 0, packet.length, 0, i == count - 1);
    }
    assembler.add(HEX.parseHex("1011"), 0, 2, 3000, true);

    assertThat(frames.outcomes.stream().map(String::length))
        .containsExactly("key ".length() + 2 * 1024 * count, "delta 11".length());
  }

  @Test
  void largeFramesShareABudgetAndTheOneThatStalledGivesWay() {
    byte[] head = new byte[2 + FrameAssembler.KEPT_BYTES];
    head[0] = 0x10;
    LargeFrames budget = new LargeFrames(2L * head.length);
    Frames frames = new Frames();
    List<FrameAssembler> streams =
        Stream.generate(() -> new FrameAssembler(format(Codec.VP8, ""), frames, budget))
            .limit(3)
            .toList();

    for (int timestamp : List.of(0, 3000)) {
      for (FrameAssembler stream : streams) {
        stream.add(head, 0, head.length, timestamp, false);
      }
      for (FrameAssembler stream : streams) {
        stream.add(new byte[2], 0, 2, timestamp, true);
      }

      assertThat(frames.outcomes.stream().map(outcome -> outcome.split(" ", 2)[0]))
          .containsExactly("incomplete", "incomplete", "key", "key");
      frames.outcomes.clear();
    }
  }

  @Test
  void h264JoinsAggregatesAndFragments() {
    Frames frames =
        receive(
            Codec.H264_BP, "", "78 0005 6742e01f80 0002 68ce", "7c85 88aa", "7c45 bb!", "+41 9a!");
    assertThat(frames.outcomes)
        .containsExactly(
            "key 000000016742e01f800000000168ce000000016588aabb", "delta 00000001419a");
    assertThat(frames.configuration).isEqualTo("000000016742e01f800000000168ce");
  }

  @Test
  void h264TakesParameterSetsFromTheSdpOrFromPacketsOfTheirOwn() {
    assertThat(receive(Codec.H264_BP, "sprop-parameter-sets=Z0LgH4A=,aM4=", "6588!").configuration)
        .isEqualTo("000000016742e01f800000000168ce");
    assertThat(receive(Codec.H264_BP, "", "68ce!", "+6588!").outcomes)
        .containsExactly("key 0000000168ce000000016588");
  }

  @Test
  void h264StartsAtARecoveryPointButNotAtALaterSliceOfAKeyFrame() {
    assertThat(receive(Codec.H264_BP, "", "06 0601c4 80", "41 9a!").outcomes.get(0))
        .startsWith("key");
    assertThat(receive(Codec.H264_BP, "", "65 08!").outcomes).containsExactly("incomplete");
  }

  @Test
  void h264KeepsABoundedNumberOfParameterSets() {
    String[] packets = new String[129];
    for (int id = 0; id < 128; id++) {
      packets[id] = "68" + HEX.toHexDigits((short) ((128 + id) << 1));
    }
    packets[128] = "6588!";
    assertThat(receive(Codec.H264_BP, "", packets).configuration)
        .hasSize(H264Depacketizer.MAX_PARAMETER_SETS * 2 * 7);
  }

  @Test
  void h264FromASenderThatMarksEverySliceIsEndedByTimestamps() {
    Frames frames = receive(Codec.H264_BP, "", "6588!", "6508!", "+6588!", "6508!", "+419a!");
    assertThat(frames.outcomes)
        .containsExactly("key 000000016588", "incomplete", "key 000000016588000000016508");
  }

  @Test
  void h264IgnoresAMarkerInsideAUnitAndTakesEmptyFragments() {
    assertThat(receive(Codec.H264_BP, "", "7c85 88!", "7c05", "7c25 aa", "7c45!").outcomes)
        .containsExactly("key 000000016588aa");
  }

  @Test
  void h264IgnoresReservedTypesInEveryKindOfPacket() {
    Frames frames =
        receive(Codec.H264_BP, "", "00aa", "1eaa", "7c9f aa", "7c5f bb", "78 0002 1eaa 0002 6588!");
    assertThat(frames.outcomes).containsExactly("key 000000016588");
  }

  @Test
  void h264NeverPassesOnAUnitWithoutItsLastFragment() {
    assertThat(receive(Codec.H264_BP, "", "7c85 88aa", "+6588!").outcomes)
        .containsExactly("malformed", "key 000000016588");
    assertThat(receive(Codec.H264_BP, "", "6588", "7c85 08aa", "6504!").outcomes)
        .containsExactly("malformed");
    assertThat(receive(Codec.H264_BP, "", "7c85 88aa", "7c85 88", "7c45 bb!").outcomes)
        .containsExactly("malformed", "incomplete");
  }

  @Test
  void h264ForgetsARecoveryPointWhosePictureIsLost() {
    assertThat(receive(Codec.H264_BP, "", "06 0601c4 80", "lost", "+419a!").outcomes)
        .containsExactly("incomplete", "delta 00000001419a");
  }

  @Test
  void h264KeepsNoParameterSetAboveOneKibibyte() {
    assertThat(receive(Codec.H264_BP, "", "68" + "ce".repeat(1023), "6588!").configuration)
        .hasSize(2 * (4 + 1024));
    assertThat(receive(Codec.H264_BP, "", "68" + "ce".repeat(1024), "6588!").configuration)
        .isEmpty();
  }

  @Test
  void theoraTakesNoConfigurationAboveItsLimit() {
    String longest = "abcdef50 0000 020101" + "80".repeat(TheoraHeaders.MAX_BYTES - 3);
    String picture = "abcdef01 0001 01";
    assertThat(receive(Codec.THEORA, "", longest, "abcdefd0 0000", picture).configuration)
        .isNotEmpty();
    Frames refused = receive(Codec.THEORA, "", longest, "abcdefd0 0001 80", picture);
    assertThat(refused.outcomes).startsWith("malformed");
    assertThat(refused.configuration).isEmpty();
  }

  @Test
  void h263JoinsPacketsThatShareAByte() {
    Frames frames = receive(Codec.H263, "", "03400000 0000800208 af", "a840000000000000 fd 11!");
    assertThat(frames.outcomes).containsExactly("key 0000800208ad11");
  }

  @Test
  void h263PlusRestoresStartCodesAndSkipsTheExtraHeader() {
    Frames frames = receive(Codec.H263_PLUS, "", "0400 80020a01", "0610 77 eeee 84aa", "0000 bb!");
    assertThat(frames.outcomes).containsExactly("delta 000080020a01000084aabb");
  }

  @Test
  void mpeg4TakesItsConfigurationFromTheSdp() {
    Frames frames =
        receive(Codec.MP4V_ES, "config=000001B00100000120aa", "000001b6 10aa!", "+000001b6 50bb!");
    assertThat(frames.outcomes).containsExactly("key 000001b610aa", "delta 000001b650bb");
    assertThat(frames.configuration).isEqualTo("000001b00100000120aa");
  }

  @Test
  void theoraTakesItsConfigurationFromTheSdpAndSeveralFramesFromOnePacket() {
    String packed =
        Base64.getEncoder()
            .encodeToString(HEX.parseHex("00000001" + "abcdef" + "0004" + "020201" + "80018182"));
    Frames frames =
        receive(Codec.THEORA, "configuration=" + packed, "abcdef03 0001 01 0000 0002 4102");
    assertThat(frames.outcomes).containsExactly("key 01", "delta 4102");
    assertThat(frames.configuration).isEqualTo("00028001" + "000181" + "000182");
  }

  @Property(tries = 1000, seed = "1")
  void noBytesMakeADepacketizerThrow(@ForAll @Size(max = 200) byte[] data) {
    assertThatCode(() -> VideoPayloadFuzz.fuzzerTestOneInput(data)).doesNotThrowAnyException();
  }

  @Property(tries = 100, seed = "2")
  void framesOfAnySizeComeBackWhole(
      @ForAll @IntRange(min = 1, max = 5000) int size, @ForAll long seed) {
    byte[] body = new byte[size];
    Random random = new Random(seed);
    for (int i = 0; i < size; i++) {
      body[i] = (byte) (2 + random.nextInt(254));
    }
    assertRoundTrip(Codec.VP8, "10", body);
    assertRoundTrip(Codec.H264_BP, "000000016588", body);
    assertRoundTrip(Codec.H263, "0000800208", body);
    assertRoundTrip(Codec.H263_PLUS, "0000800208", body);
    assertRoundTrip(Codec.MP4V_ES, "000001b610", body);
    assertRoundTrip(Codec.THEORA, "01", body);
  }

  private static void assertRoundTrip(Codec codec, String header, byte[] body) {
    CodedFrame frame = new CodedFrame();
    frame.append(HEX.parseHex(header), 0, header.length() / 2);
    frame.append(body, 0, body.length);
    frame.setKey(true);
    frame.setConfiguration(TheoraHeaders.extradata(List.of(new byte[42], body, body)));
    PacketizedFrame packets = new PacketizedFrame();
    Packetizer.of(codec, false).packetize(frame, packets);
    Frames frames = new Frames();
    FrameAssembler assembler = assembler(format(codec, ""), frames);
    for (int i = 0; i < packets.packetCount(); i++) {
      assertThat(packets.length(i)).isLessThanOrEqualTo(PacketizedFrame.MAX_PAYLOAD);
      assembler.add(
          packets.data(), packets.offset(i), packets.length(i), 0, i == packets.packetCount() - 1);
    }
    assertThat(frames.outcomes)
        .as(codec.name())
        .containsExactly("key " + header + HEX.formatHex(body));
    if (codec == Codec.THEORA) {
      assertThat(frames.configuration).isEqualTo(HEX.formatHex(frame.configuration()));
    }
  }

  private static FrameAssembler assembler(PayloadFormat format, FrameAssembler.Sink sink) {
    return new FrameAssembler(format, sink, new LargeFrames(64 << 20));
  }
}
