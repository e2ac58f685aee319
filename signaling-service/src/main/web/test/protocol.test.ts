import assert from "node:assert/strict";
import { test } from "node:test";
import { type BridgeState, parseMessage } from "../src/meeting/call/protocol";
import { news } from "../src/meeting/news";

function state(self: string, names: string[], more: Partial<BridgeState> = {}): BridgeState {
  const flags = { muted: false, video: true, moderator: false, screen: false };
  const participants = names.map((name) => ({ id: name, name, ...flags }));
  return {
    self,
    layout: "grid",
    locked: false,
    recording: false,
    spatial_audio: false,
    participants,
    ...more,
  };
}

test("messages that the page does not understand are dropped", () => {
  for (const body of [
    "",
    "<xml/>",
    "null",
    "7",
    '"a"',
    "[]",
    '{"action":"res_new"}',
    '{"action":"res_talking"}',
  ]) {
    assert.equal(parseMessage(body), null, body);
  }
  const talking = { action: "res_talking", participant_ids: ["a"] };
  assert.deepEqual(parseMessage(JSON.stringify(talking)), talking);
});

test("a person who arrives is told of a recording, but not of who was there before", () => {
  assert.deepEqual(news(null, state("A", ["A", "B"])), []);
  assert.deepEqual(news(null, state("A", ["A", "B"], { recording: true })), [
    "This meeting is being recorded.",
  ]);
});

test("changes are announced, and a crowd is counted", () => {
  assert.deepEqual(
    news(
      state("A", ["A", "B"]),
      state("A", ["A", "C", "D", "E"], { recording: true, locked: true }),
    ),
    [
      "This meeting is now being recorded.",
      "The meeting is locked.",
      "3 people joined.",
      "B left.",
    ],
  );
});

test("one's own rejoining is no news", () => {
  assert.deepEqual(news(state("old", ["old", "B"]), state("new", ["B", "new"])), []);
});
