import { element, h } from "./dom";

const SHOWN_MS = { notice: 4000, problem: 9000 };
const MOST_AT_ONCE = 3;

/** Shows a passing message, which screen readers announce. */
export function toast(text: string, kind: keyof typeof SHOWN_MS = "notice"): void {
  const list = element("toasts");
  const item = h("p", { class: `toast ${kind}` }, text);
  list.append(item);
  if (list.childElementCount > MOST_AT_ONCE) list.firstElementChild?.remove();
  setTimeout(() => item.remove(), SHOWN_MS[kind]);
}

/** Tells the person when something that they asked for fails. */
export function attempt(action: Promise<unknown>): void {
  action.catch((error: unknown) => toast(messageOf(error), "problem"));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
