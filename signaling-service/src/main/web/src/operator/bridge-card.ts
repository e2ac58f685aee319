import { h, setText, showText } from "../ui/dom";
import { counted } from "../ui/format";
import { icon, label } from "../ui/icons";
import { KeyedList, type Row } from "../ui/keyed-list";
import { LAYOUTS } from "../ui/layouts";
import { attempt } from "../ui/toast";
import type { Api, Bridge, Caller } from "./api";
import { callerHeadings, callerRow } from "./caller-row";
import { dialOut, endBridge, playFile } from "./forms";

/** One bridge: its state and actions, and while it has callers, its picture and their table. */
export class BridgeCard implements Row<Bridge> {
  readonly element: HTMLElement;
  private readonly summary = h("span", { class: "quiet" });
  private readonly chips = {
    locked: h("span", { class: "chip" }, icon("lock"), "Locked"),
    recording: h("span", { class: "chip recording" }, "Recording"),
    showing: h("span", { class: "chip" }),
  };
  private readonly layout = h(
    "select",
    { "aria-label": "Layout" },
    ...Object.entries(LAYOUTS).map(([value, title]) => h("option", { value }, `${title} layout`)),
  );
  private readonly buttons = {
    lock: action("lock", () => this.change({ locked: !this.bridge.locked })),
    record: action("record", () => this.change({ recording: !this.bridge.recording })),
    dial: action("dial", () => dialOut(this.api, this.bridge)),
    play: action("play", () => this.togglePlayback()),
    end: action("end", () => endBridge(this.api, this.bridge)),
  };
  private readonly picture = h("img", { alt: "The mixed picture", hidden: "" });
  private readonly live: HTMLElement;
  private readonly callers: KeyedList<Caller>;

  constructor(
    private bridge: Bridge,
    private readonly api: Api,
  ) {
    const rows = h("tbody");
    this.callers = new KeyedList(rows, (caller) => callerRow(caller, () => this.bridge, api));
    this.layout.addEventListener("change", () => this.change({ layout: this.layout.value }));
    const table = h("table", {}, h("thead", {}, callerHeadings()), rows);
    this.live = h(
      "div",
      { class: "live" },
      h("div", { class: "snapshot" }, this.picture),
      h("div", { class: "scroller" }, table),
    );
    const title = h(
      "div",
      { class: "title" },
      h("h3", {}, bridge.id),
      this.summary,
      ...Object.values(this.chips),
    );
    const tools = h("div", { class: "tools" }, this.layout, ...Object.values(this.buttons));
    this.element = h(
      "article",
      { class: "card", "data-id": bridge.id },
      h("div", { class: "spread" }, title, tools),
      this.live,
    );
  }

  update(bridge: Bridge): void {
    const before = this.bridge;
    this.bridge = bridge;
    const { lock, record, dial, play, end } = this.buttons;
    const empty = bridge.participant_count === 0;
    const limit = bridge.max_participants > 0 ? ` of ${bridge.max_participants}` : "";
    const facts = [
      counted(bridge.participant_count, "caller") + limit,
      bridge.has_pin && "PIN",
      bridge.node_id && `node ${bridge.node_id.slice(0, 8)}`,
    ];
    setText(this.summary, facts.filter(Boolean).join(" · "));
    this.chips.locked.hidden = !bridge.locked;
    this.chips.recording.hidden = !bridge.recording;
    showText(this.chips.showing, bridge.playing ?? bridge.presentation?.name ?? "");
    // A list that is open is left alone, unless the layout has really changed.
    if (document.activeElement !== this.layout || bridge.layout !== before.layout)
      this.layout.value = bridge.layout;
    if (bridge.locked) label(lock, "unlock", "Unlock");
    else label(lock, "lock", "Lock");
    if (bridge.recording) label(record, "stop", "Stop recording");
    else label(record, "record", "Record");
    if (bridge.playing === null) label(play, "play", "Play file");
    else label(play, "stop", "Stop file");
    label(dial, "dial", "Dial out");
    label(end, "leave", "End");
    play.disabled = empty;
    end.disabled = empty && bridge.origin === "config";
    this.live.hidden = empty;
  }

  /** Costs the media node a JPEG, so a card that is scrolled out of sight is skipped. */
  async refresh(): Promise<void> {
    const { top, bottom } = this.element.getBoundingClientRect();
    if (this.live.hidden || bottom < 0 || top > window.innerHeight) return;
    const { id } = this.bridge;
    // Either fails when the bridge has just ended or is moving; the next round shows that.
    await Promise.allSettled([
      this.api
        .read<Caller[]>("bridges", id, "participants")
        .then((all) => this.callers.update(all)),
      this.api.snapshot(id).then((jpeg) => this.show(jpeg)),
    ]);
  }

  private async show(jpeg: Blob): Promise<void> {
    const url = URL.createObjectURL(jpeg);
    this.picture.src = url;
    await this.picture.decode().finally(() => URL.revokeObjectURL(url));
    this.picture.hidden = false;
  }

  private change(fields: Partial<Bridge>): void {
    attempt(this.api.change("PATCH", ["bridges", this.bridge.id], fields));
  }

  private togglePlayback(): void {
    if (this.bridge.playing === null) playFile(this.api, this.bridge);
    else attempt(this.api.change("DELETE", ["bridges", this.bridge.id, "playback"]));
  }
}

function action(name: string, onClick: () => void): HTMLButtonElement {
  const button = h("button", { type: "button", "data-action": name });
  button.addEventListener("click", onClick);
  return button;
}
