import { errorText } from "../ui/error-text";

/** The parts of the control API's objects that this page shows; see its OpenAPI document. */
export interface ClusterNode {
  id: string;
  role: "media" | "signaling";
  state: "ready" | "full" | "draining" | "lost";
  participants: number;
  bridges?: number;
  load?: number;
  cores?: number;
}

export interface Bridge {
  id: string;
  origin: "config" | "api" | "call";
  node_id: string | null;
  participant_count: number;
  max_participants: number;
  has_pin: boolean;
  layout: string;
  locked: boolean;
  recording: boolean;
  pinned_id: string | null;
  presentation: { name: string } | null;
  playing: string | null;
}

export interface Stream {
  codec: string;
  receive_loss: number;
  send_loss: number;
  jitter_ms: number;
  round_trip_ms: number | null;
  receive_kbps: number;
  send_kbps: number;
}

export interface Caller {
  id: string;
  name: string;
  uri: string;
  muted: boolean;
  moderator: boolean;
  joined_at: string;
  volume: number;
  position: number[] | null;
  level_db: number | null;
  audio_stream: Stream | null;
  video_stream: Stream | null;
}

export class ApiError extends Error {
  constructor(
    /** 0 when there was no answer. */
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const READ_TIMEOUT_MS = 10_000;

/** The control API under one token. A path is a list of segments, so an id cannot add one. */
export class Api {
  constructor(
    private readonly token: string,
    private readonly onChanged: () => void,
  ) {}

  async read<T>(...path: string[]): Promise<T> {
    return (await (await this.get(path)).json()) as T;
  }

  async snapshot(bridgeId: string): Promise<Blob> {
    return (await this.get(["bridges", bridgeId, "snapshot"])).blob();
  }

  async change(
    method: "POST" | "PUT" | "PATCH" | "DELETE",
    path: string[],
    body?: object,
  ): Promise<void> {
    await this.send(path, { method, body: body && JSON.stringify(body) });
    this.onChanged();
  }

  private get(path: string[]): Promise<Response> {
    return this.send(path, { signal: AbortSignal.timeout(READ_TIMEOUT_MS) });
  }

  private async send(path: string[], request: RequestInit): Promise<Response> {
    const headers = { Authorization: `Bearer ${this.token}`, "Content-Type": "application/json" };
    const url = `api/v1/${path.map(encodeURIComponent).join("/")}`;
    const response = await fetch(url, { ...request, headers, cache: "no-store" }).catch(() => {
      throw new ApiError(0, "The server cannot be reached.");
    });
    if (response.ok) return response;
    throw new ApiError(
      response.status,
      errorText(await response.text()) ?? `The server answered ${response.status}.`,
    );
  }
}
