import assert from "node:assert/strict";
import { test } from "node:test";
import { withSlidesLine, withStereo } from "../src/meeting/call/sdp";

const sdp = (...lines: string[]) => lines.map((line) => `${line}\r\n`).join("");
const opus = (parameters: string) =>
  sdp(
    "v=0",
    "m=audio 9 UDP/TLS/RTP/SAVPF 109",
    "a=rtpmap:109 opus/48000/2",
    `a=fmtp:109 ${parameters}`,
    "m=video 9 UDP/TLS/RTP/SAVPF 109",
    "a=fmtp:109 apt=108",
  );

test("Opus is asked for in stereo, once, and a video format of the same number is left alone", () => {
  const wanted = opus("useinbandfec=1;stereo=1");
  assert.equal(withStereo(opus("useinbandfec=1")), wanted);
  assert.equal(withStereo(opus("stereo=0;useinbandfec=1")), wanted);
  assert.equal(withStereo(wanted), wanted);
  assert.equal(withStereo(opus("sprop-stereo=1")), opus("sprop-stereo=1;stereo=1"));
});

test("a description without Opus is unchanged", () => {
  const pcmu = sdp("v=0", "m=audio 9 UDP/TLS/RTP/SAVPF 0");
  assert.equal(withStereo(pcmu), pcmu);
});

test("only the second video line is marked as slides, once", () => {
  const lines = ["v=0", "m=audio 9", "m=video 9", "a=mid:1", "m=video 9", "a=mid:2"];
  const marked = sdp(...lines, "a=content:slides");
  assert.equal(withSlidesLine(sdp(...lines)), marked);
  assert.equal(withSlidesLine(marked), marked);
});
