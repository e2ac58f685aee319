import type { Statistic } from "./quality";
import { fingerprint, withStereo } from "./sdp";

export interface Tracks {
  microphone: MediaStreamTrack | null;
  camera: MediaStreamTrack | null;
  screen: MediaStreamTrack | null;
}

/**
 * The three media lines of a call. They exist from the first offer, with or without a track, so a
 * device can come and go without a new one.
 */
export class Peer {
  private readonly lines: Record<keyof Tracks, RTCRtpTransceiver>;

  constructor(private readonly connection: RTCPeerConnection) {
    // One stream id for both, so that the bridge may align voice and picture.
    const streams = [new MediaStream()];
    this.lines = {
      microphone: connection.addTransceiver("audio", { streams }),
      camera: connection.addTransceiver("video", { streams }),
      screen: connection.addTransceiver("video", { direction: "inactive" }),
    };
    // Chromium decodes stereo only if its own description says so, and JsSIP has no hook for that.
    const hook: { setLocalDescription(own: RTCLocalSessionDescriptionInit): Promise<void> } =
      connection;
    const setLocal = hook.setLocalDescription.bind(connection);
    hook.setLocalDescription = ({ type, sdp = "" }) => setLocal({ type, sdp: withStereo(sdp) });
  }

  get sound(): MediaStreamTrack {
    return this.lines.microphone.receiver.track;
  }

  /** Null when the bridge has declined video. */
  get picture(): MediaStreamTrack | null {
    const { currentDirection, receiver } = this.lines.camera;
    return currentDirection === "sendrecv" || currentDirection === "recvonly"
      ? receiver.track
      : null;
  }

  /** Returns whether the change needs a new offer. */
  send(tracks: Tracks): boolean {
    if (this.connection.signalingState === "closed") return false;
    for (const name of ["microphone", "camera", "screen"] as const) {
      const line = this.lines[name];
      if (line.direction !== "stopped") line.sender.replaceTrack(tracks[name]).catch(console.warn);
    }
    const { screen } = this.lines;
    const direction = tracks.screen ? "sendonly" : "inactive";
    if (screen.direction === direction || screen.direction === "stopped") return false;
    screen.direction = direction;
    return true;
  }

  /**
   * Another media node has another certificate. Firefox accepts its offer but never shakes hands
   * again (RFC 8842, 3.1), and no API tells that apart from a slow network.
   */
  cannotFollow(offer: string): boolean {
    const current = this.connection.remoteDescription?.sdp ?? offer;
    return navigator.userAgent.includes("Firefox/") && fingerprint(offer) !== fingerprint(current);
  }

  async statistics(): Promise<Statistic[]> {
    const statistics: Statistic[] = [];
    (await this.connection.getStats()).forEach((entry: Statistic) => statistics.push(entry));
    return statistics;
  }
}
