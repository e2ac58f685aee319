package org.telepresence.system.bench;

import static org.telepresence.system.bench.Table.fixed;

import java.awt.Color;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Wait;
import org.telepresence.system.timing.Samples;

/** From an upload or a page turn to the frame that shows the slide. */
final class SlidesBench {
  private static final Duration READING_TIME = Duration.ofMillis(600);

  private SlidesBench() {}

  static void run(Rig rig) {
    Deck deck = new Deck();
    try (Product product = rig.product().set("presentation-sharing-enabled", "yes").start();
        Phone sharer =
            Phone.named("sharer").video(VideoCodec.VP8, Color.RED).call(product, "100")) {
      Deck.awaitOffice(product);
      rig.settle();
      double firstMs = timeToPage(0, sharer, () -> deck.upload(product, sharer));
      List<Double> turnsMs = new ArrayList<>();
      for (int next = 1; next < Deck.PAGES; next++) {
        int page = next;
        turnsMs.add(timeToPage(page, sharer, () -> Deck.turnTo(page, sharer)));
      }
      Samples turns = Samples.of(turnsMs);
      new Table(
              "Ten slides, pptx, 720p30",
              "First slide (ms)",
              "Page turn, median (ms)",
              "Page turn, slowest (ms)")
          .row(
              "Until the frame arrives",
              fixed(firstMs, 0),
              fixed(turns.median(), 0),
              fixed(turns.max(), 0));
    }
  }

  /** Frames are judged afterwards by their time of arrival, so that decoding adds nothing. */
  private static double timeToPage(int page, Phone viewer, Runnable action) {
    long startNs = System.nanoTime();
    action.run();
    viewer
        .call()
        .awaitInfo(
            "res_presentation_state",
            state ->
                state.getString("state").equals("exported")
                    && state.getInteger("page_index") == page);
    Wait.pass(READING_TIME);
    Deck.awaitPage(page, viewer);
    List<Long> showingNs = new ArrayList<>();
    viewer
        .video()
        .decodeSince(
            startNs,
            (frame, picture) -> {
              if (showingNs.isEmpty() && picture.share(Deck.color(page)) > 0.1) {
                showingNs.add(frame.timeNs());
              }
            });
    return (showingNs.get(0) - startNs) / 1e6;
  }
}
