package org.telepresence.signaling.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.telepresence.signaling.bridge.Rig.eventually;

import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.bus.Done;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.presentation.Presentation;
import org.telepresence.common.presentation.PresentationBus;
import org.telepresence.signaling.presentation.Presentations;

class SlideAfterAMoveTest {
  @AutoClose private final Rig rig = new Rig("");
  private final List<String> refusedBy = new CopyOnWriteArrayList<>();
  private final List<String> shown = new CopyOnWriteArrayList<>();

  @Test
  void itReturnsWhenTheNewNodeIsSlowToAnswer() {
    FakeMediaNode a = rig.media("a");
    Conferences conferences = rig.signaling("one");
    FakeCall ann = rig.join(conferences, "1", null);
    rig.run(() -> new Presentations(rig.node("one"), conferences).start());
    Presentation third =
        new Presentation("deck", 1, "p", ann.id(), "a.pdf", Presentation.State.EXPORTED, 2, 5, 1);
    rig.run(() -> conferences.updatePresentation("1", bridge -> Optional.of(third)));
    FakeMediaNode b = rig.media("b");
    rig.act(() -> new Bus(rig.vertx, "p").serve(PresentationBus.SHOW, show -> show(b, show)));
    eventually(
        () -> assertThat(rig.metrics.get("telepresence.media.nodes").gauge().value()).isEqualTo(2));

    b.deaf = true;
    a.frozen = true;
    rig.departures.announce("a");
    eventually(() -> assertThat(refusedBy).contains("b"));
    b.deaf = false;

    eventually(() -> assertThat(shown).containsExactly("page 2 on b"));
  }

  /** Answers as a presentation node does. */
  private Future<Done> show(FakeMediaNode media, PresentationBus.Show show) {
    if (!media.bridges.containsKey(show.bridge().id())) {
      refusedBy.add(show.mediaNode());
      throw new Refusal(Refusal.Reason.CONFLICT, "the media node: no answer");
    }
    shown.add("page " + show.page() + " on " + show.mediaNode());
    return Future.succeededFuture(Done.DONE);
  }
}
