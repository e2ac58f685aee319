package org.telepresence.media.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.media.LegMedia;
import org.telepresence.common.node.Heap;

class LegBudgetTest {
  private static final int AUDIO = LegMedia.LEG_BYTES;
  private static final int VIDEO = LegMedia.BROWSER_BYTES;

  @Test
  void onAFullNodeALegCanStayOrShrinkButNotGrow() {
    LegBudget budget = new LegBudget(Heap.clustered(128 << 20, false, true));
    budget.weigh("phone", AUDIO);
    for (int leg = 0; !budget.full(); leg++) {
      budget.weigh("camera" + leg, VIDEO);
    }

    assertThatThrownBy(() -> budget.weigh("phone", VIDEO))
        .matches(refusal -> Refusal.reasonOf(refusal) == Refusal.Reason.FULL);
    budget.weigh("camera0", VIDEO);
    assertThat(budget.full()).isTrue();

    budget.weigh("camera0", AUDIO);
    budget.weigh("phone", VIDEO);
    assertThat(budget.full()).isTrue();

    budget.release("phone");
    budget.release("phone");
    budget.weigh("another", VIDEO);
    assertThat(budget.full()).isTrue();
  }

  @Test
  void aNodeAloneLeavesTheCountingToSignaling() {
    LegBudget budget = new LegBudget(Heap.alone(128 << 20));
    budget.weigh("huge", 1 << 30);

    assertThat(budget.full()).isFalse();
  }
}
