package org.telepresence.media.audio.receive;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class ReceiverTest {
  @Property(seed = "1", tries = 150)
  void noRunOfPacketsBreaksIt(@ForAll long seed) {
    byte[] data = new byte[4000];
    new Random(seed).nextBytes(data);
    AudioReceiverFuzz.fuzzerTestOneInput(data);
  }

  @Property(seed = "1", tries = 100)
  void redBlocksComeOutAsTheyWentIn(
      @ForAll @Size(min = 1, max = 4) List<@Size(min = 1, max = 300) byte[]> blocks) {
    ByteBuffer red = ByteBuffer.allocate(1300);
    for (int i = 0; i < blocks.size() - 1; i++) {
      red.putInt(0xE000_0000 | ((960 * (blocks.size() - 1 - i)) << 10) | blocks.get(i).length);
    }
    red.put((byte) 0x60);
    blocks.forEach(red::put);
    Packet packet = new Packet();
    packet.payload = red.array();
    packet.length = red.position();
    packet.timestamp = 960L * (blocks.size() - 1);
    List<byte[]> found = new ArrayList<>();
    boolean wellFormed =
        new RedBlocks()
            .split(
                packet,
                block -> {
                  assertThat(block.payloadType).isEqualTo(0x60);
                  assertThat(block.timestamp).isEqualTo(960L * found.size());
                  found.add(Arrays.copyOf(block.payload, block.length));
                });
    assertThat(wellFormed).isTrue();
    assertThat(found).containsExactlyElementsOf(blocks);
  }
}
