package org.telepresence.signaling.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import org.junit.jupiter.api.Test;
import org.telepresence.signaling.sdp.Sdps;
import org.telepresence.signaling.sip.SimulatedPeer;

class InfoTest {
  private final CallRig rig = new CallRig();
  private final SimulatedPeer ann = rig.peer();

  @Test
  void keysActionsAndKeyFrameRequestsReachTheSeat() {
    rig.connect(ann);
    assertThat(info("application/dtmf-relay", "Signal= 5\r\nDuration=160")).isEqualTo(200);
    assertThat(info("application/dtmf-relay", "signal=11")).isEqualTo(200);
    assertThat(info("application/dtmf", "*")).isEqualTo(200);
    assertThat(info(InfoReader.MEDIA_CONTROL, "<picture_fast_update/>")).isEqualTo(200);
    assertThat(info("Application/JSON; charset=utf-8", "{\"action\":\"é\"}")).isEqualTo(200);
    assertThat(rig.seat.infos)
        .containsExactly('5', '#', '*', "key frame", JsonObject.of("action", "é"));
  }

  @Test
  void badBodiesAreRefusedAndTheCallGoesOn() {
    rig.connect(ann);
    assertThat(info(InfoReader.JSON, "{}")).isEqualTo(403);
    assertThat(info(InfoReader.JSON, "{")).isEqualTo(400);
    assertThat(info(InfoReader.JSON, "null")).isEqualTo(400);
    assertThat(info(InfoReader.JSON, "{\"a\":".repeat(9) + "1" + "}".repeat(9))).isEqualTo(400);
    assertThat(info(InfoReader.JSON, "{\"a\":\"" + "x".repeat(9000) + "\"}")).isEqualTo(413);
    assertThat(info("application/dtmf", "99")).isEqualTo(400);
    assertThat(info("text/plain", "hello")).isEqualTo(415);
    assertThat(ann.request("INFO", "").status()).isEqualTo(200);
  }

  @Test
  void oursWaitForTheAckAndForEachOther() {
    ann.request("INVITE", Sdps.PCMU);
    Future<Void> first = rig.seat.call.sendInfo(JsonObject.of("n", 1));
    rig.seat.call.sendInfo(JsonObject.of("n", 2));
    assertThat(ann.requests("INFO")).isEmpty();
    ann.request("ACK", "");
    assertThat(ann.requests("INFO")).hasSize(1);
    ann.reply(ann.last(), 200, "");
    assertThat(first.succeeded()).isTrue();
    assertThat(ann.last().body()).isEqualTo("{\"n\":2}");
  }

  @Test
  void theQueueIsLimited() {
    ann.request("INVITE", Sdps.PCMU);
    Future<Void> oldest = rig.seat.call.sendInfo(new JsonObject());
    for (int i = 0; i < InfoSender.MAX_WAITING; i++) {
      assertThat(oldest.isComplete()).isFalse();
      rig.seat.call.sendInfo(new JsonObject());
    }
    assertThat(oldest.failed()).isTrue();
  }

  @Test
  void keyFramesAreAskedForUntilThePeerSaysItCannot() {
    rig.connect(ann);
    rig.seat.call.requestKeyFrame();
    assertThat(ann.last().body()).contains("<picture_fast_update/>");
    ann.reply(ann.last(), 415, "");
    rig.seat.call.requestKeyFrame();
    assertThat(ann.requests("INFO")).hasSize(1);
  }

  private int info(String type, String body) {
    return ann.request("INFO", body, "Content-Type: " + type).status();
  }
}
