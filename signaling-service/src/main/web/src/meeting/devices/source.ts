import { preferences } from "../preferences";

const SETTINGS = {
  audioinput: { echoCancellation: true, noiseSuppression: true, autoGainControl: true },
  videoinput: { width: { ideal: 1280 }, height: { ideal: 720 }, frameRate: { ideal: 30 } },
};

/** The microphone or the camera. Of overlapping requests to open or close it, the last one wins. */
export class Source {
  track: MediaStreamTrack | null = null;
  /** Whether a track is wanted and may still come. */
  opening = false;
  /** In plain words, why there is no track; empty if it was not asked for. */
  problem = "";
  private deviceId: string;
  private generation = 0;

  constructor(
    readonly kind: "audioinput" | "videoinput",
    private readonly onChange: () => void,
  ) {
    this.deviceId = preferences.get(kind);
  }

  get constraints(): MediaTrackConstraints {
    return { ...SETTINGS[this.kind], ...(this.deviceId && { deviceId: { exact: this.deviceId } }) };
  }

  choose(deviceId: string): void {
    this.deviceId = deviceId;
  }

  /** Opens the device, or takes its track from a request that is already under way. */
  async open(shared?: Promise<MediaStream>): Promise<void> {
    // Phones cannot open a second camera while the first one runs.
    this.release();
    const generation = this.generation;
    const audio = this.kind === "audioinput";
    this.opening = true;
    this.onChange();
    try {
      const stream = await (shared?.catch(() => this.capture()) ?? this.capture());
      const [track = null] = audio ? stream.getAudioTracks() : stream.getVideoTracks();
      if (generation !== this.generation) {
        track?.stop();
        return;
      }
      this.track = track;
      track?.addEventListener("ended", () => void this.open());
    } catch (error) {
      if (generation !== this.generation) return;
      this.problem = describeProblem(audio ? "microphone" : "camera", error);
    }
    this.opening = false;
    this.onChange();
  }

  close(): void {
    this.release();
    this.onChange();
  }

  /** A chosen device that has been unplugged is replaced by whichever is left. */
  private async capture(): Promise<MediaStream> {
    const key = this.kind === "audioinput" ? "audio" : "video";
    try {
      return await navigator.mediaDevices.getUserMedia({ [key]: this.constraints });
    } catch (error) {
      if (this.deviceId === "" || !isMissing(error)) throw error;
      return navigator.mediaDevices.getUserMedia({ [key]: SETTINGS[this.kind] });
    }
  }

  private release(): void {
    this.generation++;
    this.track?.stop();
    this.track = null;
    this.opening = false;
    this.problem = "";
  }
}

/** Firefox's OverconstrainedError is no DOMException, so errors are told apart by name. */
const nameOf = (error: unknown) => (error as { name?: string }).name ?? "";
const isMissing = (error: unknown) =>
  ["NotFoundError", "OverconstrainedError"].includes(nameOf(error));

function describeProblem(device: string, error: unknown): string {
  if (!window.isSecureContext) return `The ${device} needs this page's https address.`;
  if (nameOf(error) === "NotAllowedError")
    return `The ${device} is blocked: allow it from the icon in the address bar.`;
  return isMissing(error)
    ? `No ${device} was found.`
    : `The ${device} did not start. Another program may be using it.`;
}
