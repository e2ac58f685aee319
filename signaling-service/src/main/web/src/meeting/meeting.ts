import { Signal } from "../ui/signal";
import { attempt, toast } from "../ui/toast";
import { Call } from "./call/call";
import type { Ending } from "./call/ending";
import type { Identity } from "./call/headers";
import type { BridgeState, Message, Participant, Position, Request } from "./call/protocol";
import type { Quality } from "./call/quality";
import { Rejoiner, systemClock } from "./call/rejoin";
import type { Devices } from "./devices/devices";
import { news } from "./news";

/** This person's place in a meeting, across the calls that it takes to stay there. */
export class Meeting {
  readonly changed = new Signal();
  phase: "outside" | "joining" | "inside" | "rejoining" = "outside";
  /** Why the last stay ended; null if the person left. */
  ending: Ending | null = null;
  bridge = "";
  joinedAtMs = 0;
  call: Call | null = null;
  state: BridgeState | null = null;
  talking = new Set<string>();
  quality: Quality | null = null;

  private rejoiner: Rejoiner<Call> | null = null;
  private seat: Position | null = null;
  /** Muted by a moderator, an operator or a key, while this page still sends sound. */
  private mutedByBridge = false;
  /** What the bridge was last told or has last reported, so that only changes are sent. */
  private agreed = { muted: false, cameraOn: true };
  /** While any is unanswered, a reported mute may be an echo of this page's own. */
  private muteRequests = 0;

  constructor(private readonly devices: Devices) {
    devices.changed.watch(() => {
      this.publish();
      this.changed.emit();
    });
    window.addEventListener("online", () => this.rejoiner?.retryNow());
    window.addEventListener("pagehide", () => this.leave());
  }

  get inRoom(): boolean {
    return this.phase === "inside" || this.phase === "rejoining";
  }

  get self(): Participant | undefined {
    return this.state?.participants.find(({ id }) => id === this.state?.self);
  }

  get muted(): boolean {
    return this.devices.muted || this.mutedByBridge;
  }

  join(identity: Identity): void {
    this.bridge = identity.bridge;
    this.ending = null;
    this.phase = "joining";
    this.rejoiner = new Rejoiner(
      (listener) =>
        new Call({ ...identity, resume: this.call?.token }, this.devices.tracks, {
          ...listener,
          onMessage: (message) => this.onMessage(message),
          onQuality: (quality) => {
            this.quality = quality;
            this.changed.emit();
          },
        }),
      {
        onConnected: (call) => this.onConnected(call),
        onReconnecting: () => {
          this.phase = "rejoining";
          this.talking.clear();
          this.changed.emit();
        },
        onEnded: (ending) => this.leave(ending),
      },
      systemClock,
    );
    this.rejoiner.start();
    this.changed.emit();
  }

  leave(ending: Ending | null = null): void {
    this.rejoiner?.stop();
    this.rejoiner = this.call = this.state = this.quality = null;
    this.talking.clear();
    this.mutedByBridge = false;
    this.muteRequests = 0;
    this.ending = ending;
    this.phase = "outside";
    this.devices.stopScreen();
  }

  async request(request: Request): Promise<void> {
    await this.call?.request(request);
  }

  async toggleMute(): Promise<void> {
    const muted = !this.muted;
    this.mutedByBridge = false;
    await this.devices.setMuted(muted);
  }

  sitAt(position: Position | null): void {
    this.seat = position;
    if (this.phase === "inside") attempt(this.request({ action: "req_call_position", position }));
  }

  /** A new call starts with the bridge's defaults, so everything chosen here is told again. */
  private onConnected(call: Call): void {
    if (this.phase === "joining") this.joinedAtMs = performance.now();
    this.phase = "inside";
    this.call = call;
    this.quality = null;
    this.agreed = { muted: false, cameraOn: true };
    this.publish();
    if (this.seat) this.sitAt(this.seat);
    attempt(this.request({ action: "req_bridge_state" }));
    this.changed.emit();
  }

  private publish(): void {
    // Also while rejoining: the old call may still carry media.
    this.call?.send(this.devices.tracks);
    if (this.phase !== "inside") return;
    const { muted, agreed } = this;
    const { cameraOn } = this.devices;
    this.agreed = { muted, cameraOn };
    if (muted !== agreed.muted) attempt(this.requestMute(muted));
    if (cameraOn !== agreed.cameraOn)
      attempt(this.request({ action: "req_call_video", enabled: cameraOn }));
  }

  private async requestMute(enabled: boolean): Promise<void> {
    this.muteRequests++;
    try {
      await this.request({ action: "req_call_mute", enabled });
    } catch (error) {
      if (!enabled && this.self?.muted) this.agreed.muted = this.mutedByBridge = true;
      this.changed.emit();
      throw error;
    } finally {
      this.muteRequests = Math.max(0, this.muteRequests - 1);
    }
  }

  private onMessage(message: Message): void {
    switch (message.action) {
      case "res_bridge_state":
        this.onState(message);
        break;
      case "res_talking":
        this.talking = new Set(message.participant_ids);
        break;
      case "res_presentation_state":
        if (message.state === "error") {
          toast(`${message.name} cannot be shown. ${message.reason ?? ""}`, "problem");
        }
        break;
    }
    this.changed.emit();
  }

  private onState(state: BridgeState): void {
    const before = this.self;
    for (const line of news(this.state, state)) toast(line);
    this.state = state;
    const now = this.self;
    if (!now || now.id !== before?.id || this.muteRequests > 0) return;
    if (now.muted !== before.muted && now.muted !== this.agreed.muted)
      this.onMutedByOther(now.muted);
  }

  /** Nobody else can open a microphone that its owner has closed: that mute is sent again. */
  private onMutedByOther(muted: boolean): void {
    this.agreed.muted = this.mutedByBridge = muted;
    if (muted) toast("A moderator muted you.");
    else toast(this.muted ? "A moderator asks you to unmute." : "A moderator unmuted you.");
    this.publish();
  }
}
