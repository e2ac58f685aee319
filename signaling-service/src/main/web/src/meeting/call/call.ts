import { UA, URI, WebSocketInterface } from "jssip";
import type {
  EndEvent,
  IncomingInfoEvent,
  OutgoingEvent,
  OutgoingInfoEvent,
  RTCSession,
} from "jssip/lib/RTCSession";
import type { IncomingResponse } from "jssip/lib/SIPMessage";
import type { Ending } from "./ending";
import { type Identity, inviteHeaders, oneLine, reasonText } from "./headers";
import { Peer, type Tracks } from "./peer";
import { type Message, type Request, parseMessage } from "./protocol";
import { type Quality, QualityMeter } from "./quality";
import type { AttemptListener } from "./rejoin";
import { withSlidesLine } from "./sdp";

/** The bridge reads only the user part of a URI. */
const DOMAIN = "telepresence.invalid";
const ANSWER_TIMEOUT_MS = 15_000;
/** Longer than a cluster takes to replace a frozen media node. */
const SILENCE_TIMEOUT_MS = 12_000;
const KEEP_ALIVE_MS = 25_000;
const SAMPLE_MS = 1000;

export interface CallListener extends AttemptListener {
  onMessage(message: Message): void;
  onQuality(quality: Quality): void;
}

/** JsSIP has this method but declares no type for it. Its `sendInfo` hides the response. */
interface DialogSender {
  sendRequest(method: "INFO", options: object): void;
}

/** One SIP dialog on its own WebSocket. It reports its end once and is never reused. */
export class Call {
  /** Authorizes uploads while the call lasts. */
  token = "";
  peer: Peer | null = null;
  private readonly socket: WebSocketInterface;
  private readonly agent: UA;
  private session: RTCSession | null = null;
  private quality: Quality | null = null;
  private phase: "calling" | "answered" | "ended" = "calling";
  private offerWanted = false;
  private readonly timers: number[] = [];

  constructor(
    private readonly identity: Identity,
    private tracks: Tracks,
    private readonly listener: CallListener,
  ) {
    this.socket = new WebSocketInterface(new URL("sip", location.href).href.replace(/^http/, "ws"));
    this.agent = new UA({
      sockets: [this.socket],
      uri: `sip:web-${crypto.getRandomValues(new Uint32Array(1)).join("")}@${DOMAIN}`,
      display_name: oneLine(identity.name),
      register: false,
      session_timers: false,
      user_agent: "Telepresence web client",
    });
    this.agent.on("connected", () => this.invite());
    // The media is left running: it outlives a signaling node that has died.
    this.agent.on("disconnected", () =>
      this.report({ kind: this.phase === "calling" ? "unreachable" : "lost" }),
    );
    this.agent.start();
    this.timers.push(
      window.setTimeout(() => {
        if (this.phase === "calling") this.end({ kind: "unreachable" });
      }, ANSWER_TIMEOUT_MS),
    );
  }

  send(tracks: Tracks): void {
    this.tracks = tracks;
    if (this.peer?.send(tracks)) this.offerWanted = true;
    this.offerIfWanted();
  }

  /** Fails with words that can be shown to the person. */
  request(request: Request): Promise<void> {
    return new Promise((resolve, reject) => {
      const noAnswer = () => reject(new Error("There is no connection to the meeting just now."));
      if (this.phase !== "answered") {
        noAnswer();
        return;
      }
      const refused = (response: IncomingResponse) =>
        reject(new Error(`The server refused: ${response.reason_phrase}.`));
      (this.session as unknown as DialogSender).sendRequest("INFO", {
        extraHeaders: ["Content-Type: application/json"],
        body: JSON.stringify(request),
        eventHandlers: {
          onSuccessResponse: () => resolve(),
          onErrorResponse: refused,
          onDialogError: refused,
          onRequestTimeout: noAnswer,
          onTransportError: noAnswer,
        },
      });
    });
  }

  hangUp(): void {
    this.finish();
    this.agent.stop();
  }

  private invite(): void {
    if (this.phase !== "calling" || this.session) return;
    // A URI, because JsSIP strips the dots and dashes from a target that looks like a number.
    const target = new URI("sip", encodeURIComponent(this.identity.bridge), DOMAIN);
    try {
      this.session = this.agent.call(target as unknown as string, {
        extraHeaders: inviteHeaders(this.identity),
        mediaConstraints: { audio: false, video: false },
        pcConfig: { iceServers: [], bundlePolicy: "max-bundle" },
        eventHandlers: {
          peerconnection: ({ peerconnection }) => {
            this.peer = new Peer(peerconnection);
            this.peer.send(this.tracks);
          },
          // The bridge learns our address from our connectivity checks, so one candidate is enough.
          icecandidate: ({ ready }) => ready(),
          sdp: (event) => {
            if ((event.originator as string) === "local") event.sdp = withSlidesLine(event.sdp);
          },
          accepted: ({ response }: OutgoingEvent) => (this.token = response.getHeader("TP-Token")),
          reinvite: ({ request }) => {
            // The offer is still answered, so that this place is kept until a new call takes it.
            if (this.peer?.cannotFollow(request.body)) this.report({ kind: "moved" });
          },
          confirmed: () => this.onAnswered(),
          newInfo: (event: IncomingInfoEvent | OutgoingInfoEvent) => this.onInfo(event.info.body),
          failed: (event) => this.end(failure(event)),
          ended: (event) => this.onEnded(event),
        },
      });
    } catch (error) {
      console.error(error);
      this.end({ kind: "browser" });
    }
  }

  private onAnswered(): void {
    if (this.phase !== "calling") return;
    this.phase = "answered";
    const meter = new QualityMeter(performance.now());
    this.timers.push(
      window.setInterval(() => void this.sample(meter).catch(console.warn), SAMPLE_MS),
      // RFC 7118, section 6: keeps proxies from closing a quiet WebSocket.
      window.setInterval(() => this.socket.send("\r\n\r\n"), KEEP_ALIVE_MS),
    );
    this.listener.onAnswered();
    this.offerIfWanted();
  }

  private onInfo(body: string): void {
    const message = parseMessage(body);
    if (message && this.phase === "answered") this.listener.onMessage(message);
  }

  private onEnded({ originator, message }: EndEvent): void {
    if ((originator as string) === "remote") {
      this.end({ kind: "hung-up", reason: reasonText(message.getHeader("Reason")) });
    } else {
      this.endForSilence();
    }
  }

  private async sample(meter: QualityMeter): Promise<void> {
    const statistics = (await this.peer?.statistics()) ?? [];
    if (this.phase !== "answered") return;
    this.quality = meter.sample(statistics, performance.now());
    this.listener.onQuality(this.quality);
    if (this.quality.everReceived && this.quality.silentMs === 0) this.listener.onMedia();
    if (this.quality.silentMs >= SILENCE_TIMEOUT_MS) this.endForSilence();
    this.offerIfWanted();
  }

  /** An offer waits while another is open, and is tried again with each sample. */
  private offerIfWanted(): void {
    if (this.offerWanted && this.phase === "answered" && this.session?.renegotiate()) {
      this.offerWanted = false;
    }
  }

  private endForSilence(): void {
    this.end({ kind: this.quality?.everReceived === false ? "no-media" : "lost" });
  }

  private end(ending: Ending): void {
    // Later, because JsSIP may be in the middle of closing this session.
    queueMicrotask(() => this.hangUp());
    this.report(ending);
  }

  private report(ending: Ending): void {
    if (this.phase === "ended") return;
    this.finish();
    queueMicrotask(() => this.listener.onEnded(ending));
  }

  private finish(): void {
    this.phase = "ended";
    this.timers.forEach((timer) => window.clearTimeout(timer));
  }
}

function failure({ originator, message, cause }: EndEvent): Ending {
  // Firefox gives up before it has sent anything if the computer has no network.
  if ((originator as string) === "system" || cause === "Canceled") return { kind: "unreachable" };
  const response = message as IncomingResponse | null;
  return response && response.status_code >= 300
    ? { kind: "refused", status: response.status_code, reason: response.reason_phrase }
    : { kind: "browser" };
}
