import assert from "node:assert/strict";
import { test } from "node:test";
import { QualityMeter } from "../src/meeting/call/quality";
import { callerFigures } from "../src/operator/caller-figures";

const inbound = (packetsReceived: number, packetsLost = 0) => ({
  type: "inbound-rtp",
  packetsReceived,
  packetsLost,
  bytesReceived: packetsReceived * 1000,
});

test("figures are about the last second, not the whole call", () => {
  const meter = new QualityMeter(0);
  assert.equal(meter.sample([inbound(100)], 1000).receiveKbps, 800);
  assert.equal(meter.sample([inbound(150, 50)], 2000).grade, "poor");
  const later = [3, 4, 5, 6, 7, 8, 9].map((second) =>
    meter.sample([inbound(second * 100, 50)], second * 1000),
  );
  assert.equal(later.at(-1)?.grade, "good");
});

test("loss on the way to the bridge and a long round trip both count", () => {
  const first = (statistic: object) =>
    new QualityMeter(0).sample([inbound(10), { type: "", ...statistic }], 1000).grade;
  assert.equal(first({ type: "remote-inbound-rtp", fractionLost: 0.3 }), "poor");
  assert.equal(
    first({ type: "candidate-pair", nominated: true, currentRoundTripTime: 0.35 }),
    "fair",
  );
});

test("silence is timed from the last packet or report", () => {
  const meter = new QualityMeter(0);
  assert.equal(meter.sample([], 1000).everReceived, false);
  assert.equal(meter.sample([inbound(10)], 2000).silentMs, 0);
  assert.equal(meter.sample([inbound(10)], 5000).silentMs, 3000);
  assert.equal(
    meter.sample([inbound(10), { type: "remote-outbound-rtp", reportsSent: 1 }], 6000).silentMs,
    0,
  );
});

test("totals that start again on another media node give no negative rate", () => {
  const meter = new QualityMeter(0);
  meter.sample([inbound(5000)], 1000);
  assert.equal(meter.sample([inbound(10)], 2000).receiveKbps, 0);
  assert.equal(meter.sample([inbound(110)], 3000).receiveKbps, 800);
});

test("an operator sees the worse stream's loss and both streams' rates", () => {
  const audio = {
    codec: "opus",
    receive_loss: 0,
    send_loss: 0,
    jitter_ms: 4,
    round_trip_ms: null,
    receive_kbps: 40,
    send_kbps: 50,
  };
  const video = { ...audio, codec: "vp8", send_loss: 0.03, receive_kbps: 1460, send_kbps: 500 };
  assert.deepEqual(callerFigures({ audio_stream: audio, video_stream: video }), {
    grade: "fair",
    cells: ["opus, vp8", "3.0%", "4 ms", "–", "1.5 Mbit/s", "550 kbit/s"],
  });
  assert.equal(callerFigures({ audio_stream: null, video_stream: null }).grade, "unknown");
});
