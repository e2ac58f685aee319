import { confirmEjection } from "../ui/dialog";
import { h, setText } from "../ui/dom";
import { duration } from "../ui/format";
import { iconButton, label } from "../ui/icons";
import type { Row } from "../ui/keyed-list";
import { attempt } from "../ui/toast";
import type { Api, Bridge, Caller } from "./api";
import { COLUMNS, callerFigures } from "./caller-figures";
import { adjustCaller } from "./forms";

export function callerHeadings(): HTMLElement {
  const heading = (text: string | Node) => h("th", { scope: "col" }, text);
  return h(
    "tr",
    {},
    ...["Caller", "Level", ...COLUMNS, h("span", { class: "unseen" }, "Actions")].map(heading),
  );
}

export function callerRow(first: Caller, bridge: () => Bridge, api: Api): Row<Caller> {
  let caller = first;
  const path = ["bridges", bridge().id, "participants", caller.id];
  const pinned = () => bridge().pinned_id === caller.id;

  const quality = h("span", { class: "state", role: "img" });
  const name = h("bdi", { class: "clipped" });
  const detail = h("small", { class: "clipped" });
  const level = h("meter", { min: "-60", max: "0", "aria-label": "Sound level" });
  const cells = COLUMNS.map(() => h("td"));
  const pin = iconButton("pin", () =>
    attempt(
      api.change("PATCH", ["bridges", bridge().id], { pinned_id: pinned() ? null : caller.id }),
    ),
  );
  const mute = iconButton("mute", () =>
    attempt(api.change("PATCH", path, { muted: !caller.muted })),
  );
  const adjust = iconButton("adjust", () => adjustCaller(api, path, caller));
  const eject = iconButton("eject", () =>
    confirmEjection(caller.name, () => api.change("DELETE", path)),
  );

  return {
    element: h(
      "tr",
      { "data-id": caller.id },
      h("th", { scope: "row" }, h("div", { class: "caller" }, quality, name, detail)),
      h("td", {}, level),
      ...cells,
      h("td", { class: "actions" }, pin, mute, adjust, eject),
    ),
    update(latest) {
      caller = latest;
      const figures = callerFigures(caller);
      quality.dataset.grade = figures.grade;
      quality.title = `Connection: ${figures.grade}`;
      setText(name, caller.name);
      const stay = duration(Date.now() - Date.parse(caller.joined_at));
      setText(
        detail,
        [stay, caller.moderator && "Moderator", caller.uri].filter(Boolean).join(" · "),
      );
      detail.title = caller.uri;
      level.value = caller.level_db ?? level.min;
      cells.forEach((cell, index) => setText(cell, figures.cells[index] ?? ""));
      label(pin, pinned() ? "unpin" : "pin", `${pinned() ? "Unpin" : "Pin"} ${caller.name}`);
      pin.classList.toggle("on", pinned());
      label(
        mute,
        caller.muted ? "microphoneOff" : "microphone",
        `${caller.muted ? "Unmute" : "Mute"} ${caller.name}`,
      );
      mute.classList.toggle("off", caller.muted);
      label(adjust, "adjust", `Volume and position of ${caller.name}`);
      label(eject, "eject", `Remove ${caller.name}`);
    },
  };
}
