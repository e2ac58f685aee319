import { Signal } from "../../ui/signal";
import type { Tracks } from "../call/peer";
import { preferences } from "../preferences";
import { Source } from "./source";

/** Everything that this browser captures. It outlives calls, so a rejoin asks for nothing again. */
export class Devices {
  readonly changed = new Signal();
  readonly microphone = new Source("audioinput", () => this.onChange());
  readonly camera = new Source("videoinput", () => this.onChange());
  screen: MediaStreamTrack | null = null;
  available: MediaDeviceInfo[] = [];
  /** The person's own choice. It silences the track here, whatever the bridge does. */
  private silenced = false;

  /** Asks for both devices in one prompt, and for each alone if that fails. */
  start(): void {
    if (!window.isSecureContext) return;
    const shared = navigator.mediaDevices.getUserMedia({
      audio: this.microphone.constraints,
      video: this.camera.constraints,
    });
    void this.microphone.open(shared);
    void this.camera.open(shared);
    navigator.mediaDevices.addEventListener("devicechange", () => this.list());
  }

  get tracks(): Tracks {
    return { microphone: this.microphone.track, camera: this.camera.track, screen: this.screen };
  }

  get muted(): boolean {
    return this.silenced || !(this.microphone.track ?? this.microphone.opening);
  }

  get cameraOn(): boolean {
    return this.camera.track !== null || this.camera.opening;
  }

  /** Phones cannot, and no page can over plain http. */
  get canShareScreen(): boolean {
    return window.isSecureContext && "getDisplayMedia" in navigator.mediaDevices;
  }

  async setMuted(muted: boolean): Promise<void> {
    this.silenced = muted;
    if (muted || this.microphone.track) this.onChange();
    else await this.microphone.open();
  }

  /** Turning it off releases the camera, so that its light goes out. */
  async toggleCamera(): Promise<void> {
    if (this.cameraOn) this.camera.close();
    else await this.camera.open();
  }

  pick(kind: MediaDeviceKind, deviceId: string): void {
    preferences.set(kind, deviceId);
    const source = this.source(kind);
    source?.choose(deviceId);
    // Picking a camera does not turn it on.
    if (source && (source.track || source.problem !== "")) void source.open();
    else this.changed.emit();
  }

  source(kind: MediaDeviceKind): Source | undefined {
    return [this.microphone, this.camera].find((each) => each.kind === kind);
  }

  async shareScreen(): Promise<void> {
    let stream: MediaStream;
    try {
      stream = await navigator.mediaDevices.getDisplayMedia({
        video: { width: { max: 1920 }, height: { max: 1080 }, frameRate: { max: 15 } },
      });
    } catch (error) {
      // The person closed the picker.
      if (error instanceof DOMException && error.name === "NotAllowedError") return;
      throw new Error("The screen could not be captured.", { cause: error });
    }
    this.screen?.stop();
    this.screen = stream.getVideoTracks()[0] ?? null;
    if (this.screen) this.screen.contentHint = "detail";
    this.screen?.addEventListener("ended", () => this.stopScreen());
    this.changed.emit();
  }

  stopScreen(): void {
    this.screen?.stop();
    this.screen = null;
    this.changed.emit();
  }

  private onChange(): void {
    if (this.microphone.track) this.microphone.track.enabled = !this.silenced;
    this.changed.emit();
    // Devices have names only once access is granted.
    if (this.microphone.track ?? this.camera.track) this.list();
  }

  private list(): void {
    navigator.mediaDevices.enumerateDevices().then((devices) => {
      this.available = devices.filter((device) => device.deviceId !== "");
      this.changed.emit();
    }, console.warn);
  }
}
