package org.telepresence.signaling.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.telepresence.signaling.bridge.Rig.eventually;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.telepresence.common.media.BridgeEvent;
import org.telepresence.common.media.Codec;
import org.telepresence.common.media.Layout;
import org.telepresence.common.media.LegEvent;
import org.telepresence.common.media.Participant;
import org.telepresence.common.media.Prompt;
import org.telepresence.signaling.seat.Caller;
import org.telepresence.signaling.seat.Rejection;

/** Getting in, and running a meeting from the call, with the callers on two signaling nodes. */
class SeatingTest {
  private static final String BRIDGES =
      """

      [bridge]
      id = board
      pin-code = 0000
      moderator-pin = 9876
      [bridge]
      id = pair
      max-participants = 2
      codecs = pcmu;g729;opus
      video-layout = grid
      """;

  private Rig rig;
  private FakeMediaNode media;
  private Conferences one;
  private Conferences two;

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void threeHundredCallersOfTwoNodesShareOneMixerAndLeaveNothingBehind() {
    start("");
    List<FakeCall> calls = IntStream.range(0, 300).mapToObj(i -> new FakeCall()).toList();
    rig.run(
        () ->
            Future.all(
                IntStream.range(0, 300)
                    .mapToObj(i -> calls.get(i).join(i % 2 == 0 ? one : two, "1", null, from("a")))
                    .toList()));
    assertThat(media.legsOf("1")).hasSize(300);
    assertThat(calls).allMatch(call -> call.nodes.size() == 1);
    eventually(() -> assertThat(rig.get(() -> one.bridge("1").roster())).hasSize(300));

    rig.run(() -> Future.all(calls.stream().map(call -> call.seat.leave("bye")).toList()));
    eventually(() -> assertThat(media.bridges).isEmpty());
    assertThat(media.legs).isEmpty();
    assertThat(sharedMap()).isEmpty();
    assertThat(rig.metrics.get("telepresence.participants").gauge().value()).isZero();
  }

  @Test
  void aSectionSetsTheCodecsTheLayoutAndTheLimit() {
    start("bridge-auto-create = no");
    FakeCall first = rig.join(one, "pair", "ignored");
    rig.join(two, "pair", null);
    assertThat(rig.get(first.seat::codecs)).containsExactly(Codec.PCMU, Codec.OPUS);
    assertThat(media.bridges.get("pair").layout()).isEqualTo(Layout.GRID);
    refused(486, "Bridge Full", () -> rig.join(one, "pair", null));
    refused(404, "Unknown Bridge", () -> rig.join(one, "other", null));
  }

  @Test
  void aPinIsTextAndIsNeverStored() {
    start("pin-dtmf-enabled = no\ncluster-secret = a shared secret");
    refused(403, "Wrong PIN", () -> rig.join(one, "board", "0"));
    refused(403, "PIN Required", () -> rig.join(one, "board", null));
    assertThat(media.bridges).isEmpty();
    FakeCall guest = rig.join(one, "board", "0000");
    String token = rig.get(guest.seat::token);
    assertThat(sharedMap().get("board")).doesNotContain("\"0000\"", token);
    eventually(() -> assertThat(rig.get(() -> two.findByToken(token))).isPresent());
    assertThat(rig.get(() -> two.findByToken(guest.id() + ".forged"))).isEmpty();
  }

  @Test
  void guessingBlocksEvenTheRightPinButNotOtherSourcesOrProxies() {
    start("max-pin-failures = 2");
    Caller proxy = FakeCall.caller("p", "192.0.2.9", true, false);
    for (int i = 0; i < 3; i++) {
      refused(403, "PIN Required", () -> rig.join(one, "board", "", from("192.0.2.7")));
      refused(403, "Wrong PIN", () -> rig.join(one, "board", "1", proxy));
    }
    refused(403, "Wrong PIN", () -> rig.join(one, "board", "1", from("192.0.2.7")));
    refused(403, "Wrong PIN", () -> rig.join(one, "board", "2", from("192.0.2.7")));
    refused(403, "Too Many Wrong PINs", () -> rig.join(one, "board", "0000", from("192.0.2.7")));
    rig.join(one, "board", "0000", from("192.0.2.8"));
    rig.join(one, "board", "0000", proxy);
    assertThat(media.legsOf("board")).hasSize(2);
  }

  @Test
  void theLobbyKeepsACallerApartAndLetsThemInWithoutANewOffer() {
    start("");
    FakeCall inside = rig.join(one, "board", "0000");
    rig.media("idle");
    FakeCall phone = rig.join(two, "board", null);
    String lobby = media.legs.get(phone.id()).bridge().id();
    assertThat(media.legsOf("board")).containsExactly(inside.id());
    assertThat(media.bridges.get(lobby).card()).containsExactly("Enter the PIN, then press #");
    assertThat(rig.get(() -> two.findByToken(phone.seat.token()))).isEmpty();
    refused(403, "Not In A Bridge Yet", () -> rig.info(phone, "req_call_mute", "enabled", true));
    refused(404, "Unknown Bridge", () -> rig.join(one, lobby, null));
    eventually(() -> assertThat(media.prompts).containsExactly(Prompt.ENTER_PIN));

    media.tell(phone.id(), LegEvent.Type.DIGIT, "9");
    eventually(() -> assertThat(media.bridges.get(lobby).card()).contains("•"));
    rig.press(phone, "876#");
    eventually(() -> assertThat(media.bridges).containsOnlyKeys("board"));
    assertThat(media.legsOf("board")).hasSize(2);
    assertThat(phone.nodes).hasSize(1);
    assertThat(rig.get(() -> two.findById(phone.id())).orElseThrow().member().moderator()).isTrue();
  }

  @Test
  void aBridgeNumberFromTheKeypadMayLeadToAnotherNode() {
    start("");
    rig.join(one, "12", null);
    FakeMediaNode other = rig.media("other");
    eventually(
        () -> assertThat(rig.metrics.get("telepresence.media.nodes").gauge().value()).isEqualTo(2));
    FakeCall phone = rig.join(one, null, null);
    rig.press(phone, "12#");
    eventually(() -> assertThat(media.legsOf("12")).hasSize(2));
    eventually(() -> assertThat(other.bridges).isEmpty());
    assertThat(phone.nodes).containsExactly("other", "media");
  }

  @Test
  void onlyModeratorsRunTheMeeting() {
    start("");
    FakeCall chair = rig.join(one, "board", "9876");
    FakeCall guest = rig.join(two, "board", "0000");
    for (String action :
        List.of(
            "req_participant_mute",
            "req_participant_eject",
            "req_bridge_lock",
            "req_bridge_record",
            "req_bridge_layout",
            "req_bridge_pin_speaker")) {
      Object[] fields = {"participant_id", chair.id(), "enabled", true, "layout", "grid"};
      refused(403, "Moderators Only", () -> rig.info(guest, action, fields));
    }
    rig.press(guest, "*2");
    rig.info(chair, "req_participant_mute", "participant_id", guest.id(), "enabled", true);
    eventually(() -> assertThat(media.legs.get(guest.id()).participant().muted()).isTrue());
    assertThat(media.bridges.get("board").layout()).isEqualTo(Layout.SPEAKER);

    rig.info(chair, "req_bridge_layout", "layout", "side");
    rig.info(chair, "req_bridge_pin_speaker", "participant_id", guest.id());
    rig.info(chair, "req_bridge_record", "enabled", true);
    rig.info(chair, "req_bridge_lock", "enabled", true);
    eventually(() -> assertThat(media.bridges.get("board").recording()).isTrue());
    assertThat(media.bridges.get("board").layout()).isEqualTo(Layout.SIDE);
    assertThat(media.bridges.get("board").pinnedLeg()).isEqualTo(guest.id());
    refused(403, "Bridge Locked", () -> rig.join(two, "board", "0000"));
    rig.join(two, "board", "9876");

    rig.info(chair, "req_participant_eject", "participant_id", guest.id());
    eventually(() -> assertThat(media.bridges.get("board").pinnedLeg()).isNull());
    assertThat(guest.hungUp).isEqualTo("ejected");
  }

  @Test
  void aCallerWhoLostTheNetworkTakesOverTheirOwnPlaceOnce() {
    start("cluster-secret = a shared secret");
    FakeCall chair = rig.join(one, "board", "9876");
    FakeCall lost = rig.join(one, "board", "0000");
    rig.info(chair, "req_bridge_lock", "enabled", true);
    Caller again =
        new Caller(
            "c",
            "sip:u@x",
            "u",
            "192.0.2.5",
            false,
            false,
            from("").participant(),
            rig.get(lost.seat::token));
    refused(403, "Wrong PIN", () -> rig.join(two, "board", "1", again));
    FakeCall back = rig.join(two, "board", "0000", again);
    eventually(() -> assertThat(media.legsOf("board")).containsOnly(chair.id(), back.id()));
    assertThat(lost.hungUp).isEqualTo("replaced");
    refused(403, "Bridge Locked", () -> rig.join(two, "board", "0000", again));
  }

  @Test
  void aLockEndsWithTheMeeting() {
    start("");
    FakeCall chair = rig.join(one, "board", "9876");
    rig.info(chair, "req_bridge_lock", "enabled", true);
    rig.run(() -> chair.seat.leave("bye"));
    assertThat(rig.join(two, "board", "0000").nodes).containsExactly("media");
  }

  @Test
  void aCallerControlsTheirOwnCallByInfoAndKeypad() {
    start("");
    FakeCall call = rig.join(one, "1", null);
    rig.info(call, "req_call_video", "enabled", false);
    rig.info(call, "req_call_position", "position", JsonArray.of(-1, 0, 0.5));
    rig.press(call, "6*6*2");
    Participant.Vector position = new Participant.Vector(-1, 0, 0.5f);
    eventually(
        () ->
            assertThat(media.legs.get(call.id()).participant())
                .isEqualTo(new Participant("u1", "", true, true, 1, position, null)));
    eventually(() -> assertThat(media.prompts).containsExactly(Prompt.MUTED));
    eventually(() -> assertThat(media.bridges.get("1").layout()).isEqualTo(Layout.GRID));
    refused(400, "Bad Field enabled", () -> rig.info(call, "req_call_mute", "enabled", "yes"));
    refused(400, "Unknown Action", () -> rig.info(call, "req_coffee"));

    media.tell(call.id(), LegEvent.Type.ENDED, "RTP timeout");
    eventually(() -> assertThat(call.hungUp).isEqualTo("RTP timeout"));
  }

  @Test
  void aSubscriberGetsTheNewestStateAndNoBacklog() {
    start("");
    FakeCall browser = rig.join(one, "1", null);
    FakeCall quick = rig.join(one, "1", null);
    FakeCall phone = rig.join(two, "1", null);
    Promise<Void> slow = browser.stall();
    rig.info(browser, "req_bridge_state");
    rig.info(quick, "req_bridge_state");
    for (FakeCall speaker : List.of(quick, browser, phone)) {
      media.tell("1", BridgeEvent.Type.TALKING, List.of(speaker.id()), "");
      media.tell("1", BridgeEvent.Type.SPEAKER, List.of(speaker.id()), "");
      eventually(
          () ->
              assertThat(quick.lastInfo("res_bridge_state").getString("speaker_id"))
                  .isEqualTo(speaker.id()));
    }
    rig.act(slow::complete);

    assertThat(browser.infos).hasSize(3);
    JsonObject state = browser.lastInfo("res_bridge_state");
    assertThat(state.getString("self")).isEqualTo(browser.id());
    assertThat(state.getString("speaker_id")).isEqualTo(phone.id());
    assertThat(state.getJsonArray("participants")).hasSize(3);
    assertThat(browser.lastInfo("res_talking").getJsonArray("participant_ids"))
        .containsExactly(phone.id());
    assertThat(phone.infos).isEmpty();

    rig.info(phone, "req_bridge_state");
    assertThat(phone.lastInfo("res_talking")).isEqualTo(browser.lastInfo("res_talking"));
  }

  private void start(String global) {
    rig = new Rig(global + BRIDGES);
    media = rig.media("media");
    one = rig.signaling("one");
    two = rig.signaling("two");
  }

  private Map<String, String> sharedMap() {
    return rig.run(
        () ->
            rig.vertx
                .sharedData()
                .<String, String>getAsyncMap("telepresence.bridges")
                .compose(it -> it.entries()));
  }

  private static Caller from(String address) {
    return FakeCall.caller("u", address, false, false);
  }

  static void refused(int status, String phrase, ThrowingCallable action) {
    assertThatThrownBy(action)
        .hasMessage(phrase)
        .isInstanceOfSatisfying(Rejection.class, it -> assertThat(it.status()).isEqualTo(status));
  }
}
