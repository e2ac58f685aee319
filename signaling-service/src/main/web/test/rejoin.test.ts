import assert from "node:assert/strict";
import { test } from "node:test";
import type { Ending } from "../src/meeting/call/ending";
import { type AttemptListener, Rejoiner } from "../src/meeting/call/rejoin";

class FakeCall {
  hungUp = false;
  constructor(readonly events: AttemptListener) {}
  hangUp() {
    this.hungUp = true;
  }
}

/** A rejoiner in simulated time. */
class Scene {
  nowMs = 0;
  calls: FakeCall[] = [];
  ending: Ending | null = null;
  pending: { task: () => void; delayMs: number } | null = null;
  readonly rejoiner = new Rejoiner(
    (events) => {
      this.calls.push(new FakeCall(events));
      return this.last;
    },
    {
      onConnected: () => undefined,
      onReconnecting: () => undefined,
      onEnded: (ending) => (this.ending = ending),
    },
    {
      nowMs: () => this.nowMs,
      random: () => 1,
      schedule: (task, delayMs) => {
        this.pending = { task, delayMs };
        return () => (this.pending = null);
      },
    },
  );

  constructor() {
    this.rejoiner.start();
  }

  get last(): FakeCall {
    const call = this.calls.at(-1);
    assert.ok(call);
    return call;
  }

  work(): this {
    this.last.events.onAnswered();
    this.last.events.onMedia();
    return this;
  }

  /** Ends the latest call and returns the pause before the next, if there is one. */
  fail(ending: Ending): number | undefined {
    this.last.events.onEnded(ending);
    const { pending } = this;
    this.pending = null;
    this.nowMs += pending?.delayMs ?? 0;
    pending?.task();
    return pending?.delayMs;
  }
}

const UNREACHABLE = { kind: "unreachable" } as const;
const LOST = { kind: "lost" } as const;

test("a first call that fails is reported at once", () => {
  for (const ending of [UNREACHABLE, { kind: "no-media" } as const]) {
    const scene = new Scene();
    assert.equal(scene.fail(ending), undefined);
    assert.deepEqual(scene.ending, ending);
  }
});

test("pauses grow to five seconds, and start again once media flows", () => {
  const scene = new Scene().work();
  const pauses = [LOST, UNREACHABLE, UNREACHABLE, UNREACHABLE, UNREACHABLE].map((ending) =>
    scene.fail(ending),
  );
  assert.deepEqual(pauses, [500, 1000, 2000, 4000, 5000]);
  assert.equal(scene.work().fail(LOST), 500);
});

test("the lost call keeps its media until another is answered", () => {
  const scene = new Scene().work();
  scene.fail(LOST);
  scene.fail({ kind: "refused", status: 503, reason: "No Media Capacity" });
  assert.deepEqual(
    scene.calls.map((call) => call.hungUp),
    [false, true, false],
  );
  scene.work();
  assert.deepEqual(
    scene.calls.map((call) => call.hungUp),
    [true, true, false],
  );
});

test("a person who was ejected, or finds the meeting locked, does not come back", () => {
  const ejected = new Scene().work();
  assert.equal(ejected.fail({ kind: "hung-up", reason: "ejected" }), undefined);
  const locked = new Scene().work();
  locked.fail(LOST);
  assert.equal(locked.fail({ kind: "refused", status: 403, reason: "Bridge Locked" }), undefined);
  assert.ok(locked.calls.every((call) => call.hungUp));
});

test("a server that shuts down is called again", () => {
  assert.equal(new Scene().work().fail({ kind: "hung-up", reason: "shutting down" }), 500);
});

test("so is one that shuts down before the first statistics show media", () => {
  const scene = new Scene();
  scene.last.events.onAnswered();
  assert.equal(scene.fail({ kind: "hung-up", reason: "the server is shutting down" }), 500);
});

test("a bridge that has moved to another media node is called at once", () => {
  assert.equal(new Scene().work().fail({ kind: "moved" }), 0);
});

test("it gives up after five minutes", () => {
  const scene = new Scene().work();
  for (let tries = 0; tries < 100 && !scene.ending; tries++) scene.fail(UNREACHABLE);
  assert.deepEqual(scene.ending, LOST);
  assert.ok(scene.nowMs >= 300_000 && scene.nowMs <= 305_000);
});

test("the network's return cuts the pause short, and leaving cancels it", () => {
  const scene = new Scene().work();
  scene.rejoiner.retryNow();
  assert.equal(scene.calls.length, 1);
  scene.last.events.onEnded(LOST);
  scene.rejoiner.retryNow();
  assert.equal(scene.calls.length, 2);
  scene.last.events.onEnded(UNREACHABLE);
  scene.rejoiner.stop();
  assert.equal(scene.pending, null);
  assert.ok(scene.calls.every((call) => call.hungUp));
});
