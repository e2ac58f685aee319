package org.telepresence.signaling.roster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.telepresence.signaling.roster.ConferenceInfo.Endpoint;
import org.telepresence.signaling.sip.Dialog;
import org.telepresence.signaling.sip.SimulatedPeer;
import org.telepresence.signaling.sip.SipRig;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class SubscriptionTest {
  private final SipRig rig = new SipRig();
  private final SimulatedPeer ann = rig.peer();
  private final Map<String, List<Endpoint>> users = new LinkedHashMap<>();
  private Subscription subscription;

  @Test
  void aLargeRosterComesInParts() throws Exception {
    for (int i = 0; i < 40; i++) {
      join("user" + i);
    }
    subscribe();
    for (int expected : List.of(16, 16, 8)) {
      assertThat(takeNotify().getElementsByTagName("user").getLength()).isEqualTo(expected);
    }
    assertThat(ann.requests("NOTIFY")).hasSize(3);
  }

  @Test
  void changesAreMergedAndNumbered() throws Exception {
    join("a");
    subscribe();
    join("</user>\0\uffff");
    subscription.stateChanged();
    users.remove("sip:a");
    subscription.stateChanged();
    assertThat(takeNotify().getAttribute("state")).isEqualTo("full");
    Element change = takeNotify();
    assertThat(change.getAttribute("state") + change.getAttribute("version")).isEqualTo("partial2");
    assertThat(change.getElementsByTagName("user").getLength()).isEqualTo(2);
    subscription.stateChanged();
    assertThat(ann.requests("NOTIFY")).hasSize(2);
  }

  @Test
  void itEndsWhenItExpires() throws Exception {
    subscribe();
    takeNotify();
    rig.timers.pass(59_500);
    assertThat(ann.last().header("Subscription-State")).isEqualTo("terminated;reason=timeout");
    ann.reply(ann.last(), 200, "");
    assertThat(subscription.ended().isComplete()).isTrue();
  }

  @Test
  void itEndsWhenTheSubscriberIsGone() {
    subscribe();
    rig.timers.pass(33_000);
    assertThat(subscription.ended().isComplete()).isTrue();
  }

  private void join(String name) {
    users.put("sip:" + name, List.of(new Endpoint("id", name, false, false, false, true, true)));
  }

  private void subscribe() {
    rig.transactions
        .dispatcher()
        .on(
            "SUBSCRIBE",
            request -> {
              subscription =
                  new Subscription(
                      Dialog.accept(rig.transactions, request, "10"),
                      rig.timers,
                      "sip:10@x",
                      "conference",
                      () -> new ConferenceInfo(false, new LinkedHashMap<>(users)));
              subscription.renew(request);
            });
    ann.request("SUBSCRIBE", "", "Expires: 60");
  }

  private Element takeNotify() throws Exception {
    String xml = ann.last().body();
    ann.reply(ann.last(), 200, "");
    rig.timers.pass(Subscription.MIN_INTERVAL_MS);
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(xml)))
        .getDocumentElement();
  }
}
