/** Why a call is over, other than the person leaving. */
export type Ending =
  | { kind: "unreachable" }
  | { kind: "refused"; status: number; reason: string }
  | { kind: "no-media" }
  | { kind: "lost" }
  | { kind: "moved" }
  | { kind: "hung-up"; reason: string }
  | { kind: "browser" };

/** The reasons in a BYE that are somebody's decision. Any other is a fault or a restart. */
const DECISIONS = new Map([
  ["ejected", "You were removed from the meeting."],
  ["bridge ended", "The meeting has ended."],
  ["", "The server ended your call."],
]);

/** Whether the same call might succeed a little later. */
export function isTemporary(ending: Ending): boolean {
  if (ending.kind === "refused") {
    // 486 too: the caller's own lost call may still hold the last place.
    return [408, 480, 486].includes(ending.status) || Math.floor(ending.status / 100) === 5;
  }
  return ending.kind === "hung-up" ? !DECISIONS.has(ending.reason) : ending.kind !== "browser";
}

/** Whether it says nothing against the call itself, even if that had only just begun. */
export function isInterruption(ending: Ending): boolean {
  if (ending.kind === "hung-up") return ending.reason === "the server is shutting down";
  return ending.kind === "lost" || ending.kind === "moved";
}

export function needsPin(ending: Ending): boolean {
  return ending.kind === "refused" && ending.status === 403 && /\bPIN\b/i.test(ending.reason);
}

/** Says in plain words what happened and what to do about it. */
export function explain(ending: Ending, pinGiven: boolean): string {
  switch (ending.kind) {
    case "unreachable":
      return "The server cannot be reached. Check your network connection and try again.";
    case "no-media":
      return "The server answered, but no sound or picture arrived. A firewall may be blocking UDP: try another network, or tell whoever runs this server.";
    case "lost":
    case "moved":
      return "The connection was lost and did not come back. Check your network and join again.";
    case "hung-up":
      return DECISIONS.get(ending.reason) ?? `The server ended your call (${ending.reason}).`;
    case "browser":
      return "This browser could not set up the call. Use a current Chrome, Edge, Firefox or Safari, with WebRTC turned on.";
    case "refused":
      return explainRefusal(ending.status, ending.reason, pinGiven);
  }
}

function explainRefusal(status: number, reason: string, pinGiven: boolean): string {
  if (/too many/i.test(reason))
    return "There have been too many attempts from your network. Wait a minute and try again.";
  if (/locked/i.test(reason)) return "This meeting is locked. Ask a moderator to unlock it.";
  if (needsPin({ kind: "refused", status, reason })) {
    return pinGiven
      ? "That PIN is not right. Check it and try again."
      : "This meeting needs a PIN.";
  }
  switch (status) {
    case 404:
      return "There is no meeting with that name. Check it and try again.";
    case 486:
      return "This meeting is full.";
    case 488:
      return "This browser and the server have no audio format or encryption in common. Tell whoever runs this server.";
    case 503:
      return "The server is too busy to take your call. Try again in a minute.";
    default:
      return `The server refused the call: ${reason} (${status}).`;
  }
}
