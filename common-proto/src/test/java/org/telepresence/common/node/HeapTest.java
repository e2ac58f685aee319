package org.telepresence.common.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.node.Heap.Use;

class HeapTest {
  @ParameterizedTest
  @ValueSource(longs = {48, 64, 128, 1024, 65_536})
  void whateverTheRolesAllSharesTogetherLeaveRoomForAnIdleNode(long mebibytes) {
    long max = mebibytes << 20;
    for (Heap heap :
        List.of(
            Heap.alone(max),
            Heap.clustered(max, true, false),
            Heap.clustered(max, false, true),
            Heap.clustered(max, true, true))) {
      assertThat(heap.uses()).allMatch(use -> heap.bytesFor(use) > 0);
      assertThat(heap.uses().stream().mapToLong(heap::bytesFor).sum())
          .isBetween(max / 5, max - (32 << 20));
    }
  }

  @Test
  void aRoleAloneGetsTheOtherOnesRoomToo() {
    Heap media = Heap.clustered(128 << 20, false, true);

    assertThat(media.bytesFor(Use.LEGS))
        .isGreaterThan(2 * Heap.clustered(128 << 20, true, true).bytesFor(Use.LEGS));
    assertThatIllegalArgumentException().isThrownBy(() -> media.bytesFor(Use.CALLS));
  }
}
