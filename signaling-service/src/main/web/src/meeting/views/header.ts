import { element, find, h, setText } from "../../ui/dom";
import { bitrate, duration, percent } from "../../ui/format";
import { INTERRUPTION_MS, type Quality } from "../call/quality";
import type { Meeting } from "../meeting";

const WORDS = {
  good: "Good connection",
  fair: "Fair connection",
  poor: "Poor connection",
  none: "No connection",
  unknown: "Connecting",
};

/** The room's top line: its name, the time, what everybody must know, and the connection. */
export function mountHeader(meeting: Meeting): void {
  const heading = element("room-name");
  let shownQuality: Quality | null = null;

  const popover = find("connection", HTMLDetailsElement);
  popover.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") popover.open = false;
  });
  document.addEventListener("click", (event) => {
    if (!event.composedPath().includes(popover)) popover.open = false;
  });

  meeting.changed.watch(() => {
    const { state, quality, inRoom } = meeting;
    document.title = inRoom ? `${meeting.bridge} · Telepresence` : "Telepresence";
    const entering = inRoom && element("room").hidden;
    element("room").hidden = !inRoom;
    setText(heading, meeting.bridge);
    if (entering) heading.focus();
    setText(element("elapsed"), duration(performance.now() - meeting.joinedAtMs));
    element("locked").hidden = !state?.locked;
    element("recording").hidden = !state?.recording;

    const down = meeting.phase === "rejoining" || (quality?.silentMs ?? 0) >= INTERRUPTION_MS;
    const grade = down ? "none" : quality?.everReceived ? quality.grade : "unknown";
    element("quality").dataset.grade = grade;
    setText(element("quality-word"), WORDS[grade]);
    if (quality !== shownQuality) element("quality-figures").replaceChildren(...figures(quality));
    shownQuality = quality;
  });
}

function figures(quality: Quality | null): HTMLElement[] {
  if (!quality) return [];
  return Object.entries({
    "Round trip": `${Math.round(quality.roundTripMs)} ms`,
    "Packet loss": percent(quality.loss),
    Receiving: bitrate(quality.receiveKbps),
    Sending: bitrate(quality.sendKbps),
    Picture: quality.picture || "None",
  }).flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]);
}
