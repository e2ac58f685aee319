package org.telepresence.signaling.presentation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.telepresence.common.presentation.PresentationBus.DeckRef;
import org.telepresence.common.presentation.PresentationBus.Report;

class PresentationNodesTest {
  @Test
  void uploadsGoToTheLeastBusyNodeThatAccepts() {
    PresentationNodes nodes = new PresentationNodes();
    nodes.update(new Report("busy", true, Collections.nCopies(2, new DeckRef("d", "10"))));
    nodes.update(new Report("idle", true, List.of()));
    assertThat(List.of(nodes.take(), nodes.take(), nodes.take(), nodes.take()))
        .startsWith("idle", "idle")
        .contains("busy");

    nodes.update(new Report("idle", false, List.of()));
    nodes.remove("busy");
    assertThatThrownBy(nodes::take).hasMessage("No presentation node is running");
  }
}
