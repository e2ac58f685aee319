import { button, element, h } from "../../ui/dom";
import { label } from "../../ui/icons";
import { LAYOUTS } from "../../ui/layouts";
import { attempt } from "../../ui/toast";
import type { Meeting } from "../meeting";

/** A moderator's controls for the whole meeting. They show the bridge's state, not the last click. */
export function mountModeration(meeting: Meeting): void {
  const layouts = Object.entries(LAYOUTS).map(([layout, title]) => {
    const choice = h("button", { type: "button", value: layout }, title);
    choice.addEventListener("click", () =>
      attempt(meeting.request({ action: "req_bridge_layout", layout })),
    );
    return choice;
  });
  element("layouts").append(...layouts);

  const lock = button("lock");
  const record = button("record");
  lock.addEventListener("click", () =>
    attempt(meeting.request({ action: "req_bridge_lock", enabled: !meeting.state?.locked })),
  );
  record.addEventListener("click", () =>
    attempt(meeting.request({ action: "req_bridge_record", enabled: !meeting.state?.recording })),
  );

  meeting.changed.watch(() => {
    const { state } = meeting;
    element("moderation").hidden = !meeting.self?.moderator;
    for (const choice of layouts)
      choice.setAttribute("aria-pressed", String(choice.value === state?.layout));
    if (state?.locked) label(lock, "unlock", "Unlock");
    else label(lock, "lock", "Lock");
    if (state?.recording) label(record, "stop", "Stop recording");
    else label(record, "record", "Record");
  });
}
