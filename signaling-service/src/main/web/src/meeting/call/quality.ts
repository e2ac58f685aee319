import { type Grade, grade } from "../../ui/grade";

/** Silence of this length is shown to the person as an interruption. */
export const INTERRUPTION_MS = 2500;

/** The members of the browser's statistics that are read here; browsers differ in which they give. */
export interface Statistic {
  type: string;
  id?: string;
  codecId?: string;
  mimeType?: string;
  packetsReceived?: number;
  packetsLost?: number;
  bytesReceived?: number;
  bytesSent?: number;
  reportsSent?: number;
  fractionLost?: number;
  currentRoundTripTime?: number;
  nominated?: boolean;
  frameWidth?: number;
  frameHeight?: number;
  framesPerSecond?: number;
}

export interface Quality {
  grade: Grade;
  /** The worse of the two directions, as a fraction. */
  loss: number;
  roundTripMs: number;
  receiveKbps: number;
  sendKbps: number;
  /** Such as "VP8 1280×720, 30 fps"; empty without video. */
  picture: string;
  /** How long nothing has come from the bridge. */
  silentMs: number;
  everReceived: boolean;
}

/** Turns the browser's running totals into figures about the time since the last sample. */
export class QualityMeter {
  private previous = { received: 0, lost: 0, bytesIn: 0, bytesOut: 0, reports: 0 };
  private sampledAtMs: number;
  private heardAtMs: number;
  private everReceived = false;
  private loss = 0;

  constructor(nowMs: number) {
    this.sampledAtMs = this.heardAtMs = nowMs;
  }

  sample(statistics: readonly Statistic[], nowMs: number): Quality {
    const all = (type: string) => statistics.filter((entry) => entry.type === type);
    const sum = (type: string, read: (entry: Statistic) => number | undefined) =>
      all(type).reduce((total, entry) => total + (read(entry) ?? 0), 0);
    const totals = {
      received: sum("inbound-rtp", (entry) => entry.packetsReceived),
      lost: sum("inbound-rtp", (entry) => entry.packetsLost),
      bytesIn: sum("inbound-rtp", (entry) => entry.bytesReceived),
      bytesOut: sum("outbound-rtp", (entry) => entry.bytesSent),
      reports: sum("remote-outbound-rtp", (entry) => entry.reportsSent),
    };
    // Totals fall when the bridge moves to another node and its streams are replaced.
    const growth = (name: keyof typeof totals) => Math.max(0, totals[name] - this.previous[name]);
    const kbps = (bytes: number) => (bytes * 8) / Math.max(1, nowMs - this.sampledAtMs);

    if (growth("received") > 0 || growth("reports") > 0) {
      this.heardAtMs = nowMs;
      this.everReceived = true;
    }
    const lossNow = Math.max(
      growth("lost") / Math.max(1, growth("lost") + growth("received")),
      ...all("remote-inbound-rtp").map((entry) => entry.fractionLost ?? 0),
    );
    this.loss += (lossNow - this.loss) / 3;
    const roundTripMs =
      1000 * (all("candidate-pair").find((pair) => pair.nominated)?.currentRoundTripTime ?? 0);
    const quality = {
      grade: grade(this.loss, roundTripMs),
      loss: this.loss,
      roundTripMs,
      receiveKbps: kbps(growth("bytesIn")),
      sendKbps: kbps(growth("bytesOut")),
      picture: describePicture(statistics),
      silentMs: nowMs - this.heardAtMs,
      everReceived: this.everReceived,
    };
    this.previous = totals;
    this.sampledAtMs = nowMs;
    return quality;
  }
}

function describePicture(statistics: readonly Statistic[]): string {
  const video = statistics.find((entry) => entry.type === "inbound-rtp" && entry.frameWidth);
  if (!video) return "";
  const codec = statistics.find((entry) => entry.id === video.codecId)?.mimeType?.split("/")[1];
  const size = `${video.frameWidth ?? 0}×${video.frameHeight ?? 0}`;
  return `${codec ?? ""} ${size}, ${Math.round(video.framesPerSecond ?? 0)} fps`.trim();
}
