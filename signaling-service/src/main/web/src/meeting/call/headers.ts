/** What a person types on the join page. */
export interface Identity {
  name: string;
  jobTitle: string;
  bridge: string;
  pin: string;
  /** The token of the lost call whose place this one takes. */
  resume?: string;
}

/** Keeps typed text on one header line. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ").trim();
}

export function inviteHeaders({ jobTitle, pin, resume = "" }: Identity): string[] {
  return Object.entries({
    "TP-PinPrompt": "no",
    "TP-JobTitle": jobTitle,
    "TP-BridgePin": pin,
    "TP-Resume": resume,
  })
    .filter(([, value]) => oneLine(value) !== "")
    .map(([name, value]) => `${name}: ${oneLine(value)}`);
}

/** The text of a `Reason` header (RFC 3326), or "" without one. */
export function reasonText(header: string | undefined): string {
  const quoted = /;\s*text\s*=\s*"((?:[^"\\]|\\.)*)"/i.exec(header ?? "")?.[1] ?? "";
  return quoted.replace(/\\(.)/g, "$1");
}
