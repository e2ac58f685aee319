package org.telepresence.signaling.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.telepresence.signaling.seat.Rejection;

/** Any text, as an offer or as an answer, is refused or gives SDP that can be read again. */
public final class SdpFuzz {
  private SdpFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    String text = new String(data, UTF_8);
    refusedOrSound(() -> asOffer(text));
    refusedOrSound(() -> asAnswer(text, false));
    refusedOrSound(() -> asAnswer(text, true));
  }

  private static void asOffer(String text) {
    Party party = new Party();
    assertSameLines(party.answer(text), text);
    assertSameLines(party.answer(text), text);
    assertSameLines(party.propose(party.negotiator::move), text);
  }

  private static void asAnswer(String text, boolean browser) {
    Party party = new Party();
    String offer = party.offer(browser);
    party.takeAnswer(text);
    assertSameLines(party.offer(browser), offer);
  }

  private static void assertSameLines(String ours, String theirs) {
    assertThat(ours.lines().filter(line -> line.startsWith("m=")))
        .hasSameSizeAs(SessionDescription.parse(theirs).sections());
    assertThat(ours.lines()).allMatch(line -> line.matches("[a-z]=[ -~\\t]+"));
  }

  private static void refusedOrSound(Runnable negotiation) {
    try {
      negotiation.run();
    } catch (Rejection refused) {
      assertThat(refused.status()).isIn(400, 413, 488);
    }
  }
}
