/** The JSON that travels in INFO requests; see docs/protocol.md. */

export type Position = readonly [x: number, y: number, z: number];

export type Request =
  | { action: "req_bridge_state" | "req_presentation_close" }
  | {
      action: "req_call_mute" | "req_call_video" | "req_bridge_lock" | "req_bridge_record";
      enabled: boolean;
    }
  | { action: "req_call_position"; position: Position | null }
  | { action: "req_participant_mute"; participant_id: string; enabled: boolean }
  | { action: "req_participant_eject"; participant_id: string }
  | { action: "req_bridge_layout"; layout: string }
  | { action: "req_bridge_pin_speaker"; participant_id: string | null }
  | { action: "req_presentation_goto"; page_index: number };

export interface Participant {
  id: string;
  name: string;
  job_title?: string | null;
  muted: boolean;
  video: boolean;
  moderator: boolean;
  screen: boolean;
}

export interface Presentation {
  name: string;
  state: "opening" | "opened" | "exported" | "closed" | "error";
  page_index: number;
  page_count: number;
  participant_id: string;
}

export interface BridgeState {
  self: string;
  layout: string;
  locked: boolean;
  recording: boolean;
  spatial_audio: boolean;
  pinned_id?: string | null;
  participants: Participant[];
  presentation?: Presentation | null;
}

export type Message =
  | ({ action: "res_bridge_state" } & BridgeState)
  | { action: "res_talking"; participant_ids: string[] }
  | {
      action: "res_presentation_state";
      state: Presentation["state"];
      name: string;
      reason?: string;
    };

/** Returns null for anything that this page does not understand, as a newer bridge may send. */
export function parseMessage(body: string): Message | null {
  let message: Partial<Record<string, unknown>> | null;
  try {
    message = JSON.parse(body) as typeof message;
  } catch {
    return null;
  }
  const understood =
    (message?.action === "res_bridge_state" && Array.isArray(message.participants)) ||
    (message?.action === "res_talking" && Array.isArray(message.participant_ids)) ||
    message?.action === "res_presentation_state";
  return understood ? (message as Message) : null;
}
