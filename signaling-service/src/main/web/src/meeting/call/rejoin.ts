import { type Ending, isInterruption, isTemporary } from "./ending";

export interface AttemptListener {
  onAnswered(): void;
  /** Packets are arriving from the bridge. */
  onMedia(): void;
  onEnded(ending: Ending): void;
}

export interface RejoinListener<C> {
  onConnected(call: C): void;
  onReconnecting(): void;
  onEnded(ending: Ending): void;
}

export interface Clock {
  nowMs(): number;
  /** Returns the function that cancels the task. */
  schedule(task: () => void, delayMs: number): () => void;
  random(): number;
}

const GIVE_UP_MS = 5 * 60_000;
const LONGEST_PAUSE_MS = 5000;

/**
 * Stays in a meeting across calls. A first call that fails is reported at once; a call that has
 * worked is placed again until it works, is refused for good, or five minutes have passed.
 */
export class Rejoiner<C extends { hangUp(): void }> {
  /** The last call that was answered. Its media may still run while another is tried. */
  private established: C | null = null;
  private attempt: C | null = null;
  private hasWorked = false;
  private outage: { sinceMs: number; attempts: number } | null = null;
  private cancelPause: (() => void) | null = null;

  constructor(
    private readonly dial: (listener: AttemptListener) => C,
    private readonly listener: RejoinListener<C>,
    private readonly clock: Clock,
  ) {}

  start(): void {
    this.cancelPause = null;
    const call = this.dial({
      onAnswered: () => {
        this.established?.hangUp();
        this.established = call;
        this.listener.onConnected(call);
      },
      onMedia: () => {
        this.hasWorked = true;
        this.outage = null;
      },
      onEnded: (ending) => this.onEnded(ending),
    });
    this.attempt = call;
  }

  /** Cuts the pause short, for when the network has come back. */
  retryNow(): void {
    if (!this.cancelPause) return;
    this.cancelPause();
    this.start();
  }

  stop(): void {
    this.cancelPause?.();
    this.cancelPause = null;
    this.attempt?.hangUp();
    if (this.established !== this.attempt) this.established?.hangUp();
  }

  private onEnded(ending: Ending): void {
    this.hasWorked ||= isInterruption(ending);
    const outage = (this.outage ??= { sinceMs: this.clock.nowMs(), attempts: 0 });
    const expired = this.clock.nowMs() - outage.sinceMs >= GIVE_UP_MS;
    if (!this.hasWorked || !isTemporary(ending) || expired) {
      this.stop();
      this.listener.onEnded(expired && ending.kind === "unreachable" ? { kind: "lost" } : ending);
      return;
    }
    if (this.attempt !== this.established) this.attempt?.hangUp();
    this.attempt = null;
    // Spread at random, so that the callers of a restarted server do not return all at once.
    const pauseMs =
      ending.kind === "moved" ? 0 : Math.min(LONGEST_PAUSE_MS, 500 * 2 ** outage.attempts++);
    this.cancelPause = this.clock.schedule(
      () => this.start(),
      (pauseMs * (1 + this.clock.random())) / 2,
    );
    this.listener.onReconnecting();
  }
}

export const systemClock: Clock = {
  nowMs: () => performance.now(),
  schedule(task, delayMs) {
    const timer = setTimeout(task, delayMs);
    return () => clearTimeout(timer);
  },
  random: () => Math.random(),
};
