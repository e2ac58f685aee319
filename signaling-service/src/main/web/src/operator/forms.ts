import { ask } from "../ui/dialog";
import { h } from "../ui/dom";
import type { Api, Bridge, Caller } from "./api";

function field(title: string, name: string, attributes: Record<string, string> = {}) {
  const input = h("input", { name, autocomplete: "off", ...attributes });
  return { element: h("label", {}, title, input), text: () => input.value.trim() };
}

export function createBridge(api: Api): void {
  const id = field("Name or number", "id", { required: "", maxlength: "128" });
  const pin = field("PIN", "pin", { maxlength: "32", placeholder: "None" });
  const moderatorPin = field("Moderator's PIN", "moderator-pin", {
    maxlength: "32",
    placeholder: "None",
  });
  const most = field("Most callers", "most", { type: "number", min: "1", placeholder: "No limit" });
  ask({
    title: "New bridge",
    body: [
      id.element,
      h("div", { class: "pair" }, pin.element, moderatorPin.element),
      most.element,
    ],
    verb: "Create",
    act: () =>
      api.change("POST", ["bridges"], {
        id: id.text(),
        pin: pin.text() || null,
        moderator_pin: moderatorPin.text() || null,
        max_participants: Number(most.text()),
      }),
  });
}

export function dialOut(api: Api, bridge: Bridge): void {
  const uri = field("SIP URI, or the name of a registered user", "uri", {
    required: "",
    placeholder: "sip:room@example.com",
  });
  ask({
    title: `Call somebody into ${bridge.id}`,
    body: [uri.element],
    verb: "Call",
    act: () => api.change("POST", ["bridges", bridge.id, "participants"], { uri: uri.text() }),
  });
}

export function playFile(api: Api, bridge: Bridge): void {
  const file = field("A file in the media node's play-folder", "file", {
    required: "",
    placeholder: "welcome.mp4",
  });
  ask({
    title: `Play a file into ${bridge.id}`,
    body: [file.element],
    verb: "Play",
    act: () => api.change("PUT", ["bridges", bridge.id, "playback"], { file: file.text() }),
  });
}

export function endBridge(api: Api, bridge: Bridge): void {
  const after = bridge.origin === "api" ? " The bridge and its PINs are deleted." : "";
  ask({
    title: `End ${bridge.id}?`,
    body: [h("p", {}, `Every call on it ends.${after}`)],
    verb: "End",
    dangerous: true,
    act: () => api.change("DELETE", ["bridges", bridge.id]),
  });
}

export function adjustCaller(api: Api, path: string[], caller: Caller): void {
  const percent = String(Math.round(caller.volume * 100));
  const volume = field("Volume, in percent", "volume", {
    type: "number",
    required: "",
    min: "0",
    max: "400",
    value: percent,
  });
  const axes = ["x (right)", "y (up)", "z (behind)"].map((title, index) =>
    field(title, "position", {
      type: "number",
      step: "any",
      value: String(caller.position?.[index] ?? ""),
    }),
  );
  ask({
    title: caller.name,
    body: [
      volume.element,
      h(
        "p",
        { class: "quiet" },
        "Position in 3D audio. Leave it empty to seat them at their tile.",
      ),
      h("div", { class: "triple" }, ...axes.map((axis) => axis.element)),
    ],
    verb: "Apply",
    act: () =>
      api.change("PATCH", path, {
        volume: Number(volume.text()) / 100,
        position: axes.some((axis) => axis.text() !== "")
          ? axes.map((axis) => Number(axis.text()))
          : null,
      }),
  });
}
