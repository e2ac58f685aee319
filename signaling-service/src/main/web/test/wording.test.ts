import assert from "node:assert/strict";
import { test } from "node:test";
import { explain, needsPin } from "../src/meeting/call/ending";
import { explainUpload } from "../src/meeting/upload";
import { bitrate, counted, duration, initials } from "../src/ui/format";

const refused = (status: number, reason: string) => ({ kind: "refused", status, reason }) as const;

test("each refusal of the bridge has its own words", () => {
  assert.match(explain(refused(403, "PIN Required"), false), /needs a PIN/);
  assert.match(explain(refused(403, "Wrong PIN"), true), /not right/);
  assert.match(explain(refused(403, "Too Many Wrong PINs"), true), /too many attempts/);
  assert.match(explain(refused(403, "Bridge Locked"), true), /locked/);
  assert.match(explain(refused(404, "Unknown Bridge"), false), /no meeting with that name/);
  assert.match(explain(refused(486, "Bridge Full"), false), /full/);
  assert.match(explain(refused(503, "No Media Capacity"), false), /too busy/);
  assert.match(explain(refused(603, "Decline"), false), /Decline \(603\)/);
  assert.equal(needsPin(refused(403, "Wrong PIN")), true);
  assert.equal(needsPin(refused(403, "Bridge Locked")), false);
});

test("a refused upload gives the server's words, but never a proxy's error page", () => {
  assert.match(explainUpload(413, '{"error":"Over 200 MB."}'), /Over 200 MB/);
  assert.equal(explainUpload(413, "<html>"), "The file cannot be presented. It is too large.");
  assert.match(explainUpload(502, "null"), /answered 502/);
});

test("figures", () => {
  assert.deepEqual([-5, 65_000, 3_725_000].map(duration), ["0:00", "1:05", "1:02:05"]);
  assert.deepEqual([64.4, 1540].map(bitrate), ["64 kbit/s", "1.5 Mbit/s"]);
  assert.deepEqual([counted(1, "core"), counted(0, "core")], ["1 core", "0 cores"]);
});

test("initials come from any script and never split a character", () => {
  assert.deepEqual(["front desk", "Room (big) 4", "𠮷田", "🙂", ""].map(initials), [
    "FD",
    "R4",
    "𠮷",
    "?",
    "?",
  ]);
});
