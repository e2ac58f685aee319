import { button, element, find, input, setText } from "../../ui/dom";
import { attempt, toast } from "../../ui/toast";
import type { Presentation } from "../call/protocol";
import type { Meeting } from "../meeting";
import { upload } from "../upload";

const PAGE_KEYS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  PageUp: -1,
  ArrowRight: 1,
  PageDown: 1,
};
/** For this long after a turn, the next one counts from the page asked for, not the page shown. */
const TURN_MS = 1000;

/** Presenting a file: choosing or dropping it, the upload, and the bar that turns its pages. */
export class Slides {
  private sending: { name: string; fraction: number; abort: AbortController } | null = null;
  private lastTurn = { index: 0, atMs: -Infinity };

  constructor(private readonly meeting: Meeting) {}

  mount(): void {
    const picker = input("file");
    button("present").addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      this.present(picker.files?.[0]);
      picker.value = "";
    });
    button("previous-page").addEventListener("click", () => this.turn(-1));
    button("next-page").addEventListener("click", () => this.turn(1));
    button("stop-slides").addEventListener("click", () => {
      if (this.sending) this.sending.abort.abort();
      else attempt(this.meeting.request({ action: "req_presentation_close" }));
    });
    document.addEventListener("keydown", (event) => this.onKey(event));
    this.acceptDrops();
    this.meeting.changed.watch(() => {
      if (!this.meeting.inRoom) this.sending?.abort.abort();
      this.draw();
    });
  }

  private get presentation(): Presentation | null {
    const presentation = this.meeting.state?.presentation;
    return presentation && !["closed", "error"].includes(presentation.state) ? presentation : null;
  }

  private get inControl(): boolean {
    const { self } = this.meeting;
    return (
      !!self &&
      !!this.presentation &&
      (self.moderator || self.id === this.presentation.participant_id)
    );
  }

  private present(file: File | undefined): void {
    const { call } = this.meeting;
    if (!file || !call) return;
    if (this.sending ?? this.presentation) {
      toast("Another file is being presented. It must be stopped first.", "problem");
      return;
    }
    const sending = (this.sending = { name: file.name, fraction: 0, abort: new AbortController() });
    const done = upload(file, call.token, sending.abort.signal, (fraction) => {
      sending.fraction = fraction;
      this.draw();
    });
    this.draw();
    attempt(
      done.finally(() => {
        this.sending = null;
        this.draw();
      }),
    );
  }

  private turn(step: number): void {
    const { presentation, lastTurn } = this;
    if (!presentation) return;
    const from =
      performance.now() - lastTurn.atMs < TURN_MS ? lastTurn.index : presentation.page_index;
    const index = from + step;
    if (index < 0 || index >= presentation.page_count) return;
    this.lastTurn = { index, atMs: performance.now() };
    attempt(this.meeting.request({ action: "req_presentation_goto", page_index: index }));
  }

  private onKey(event: KeyboardEvent): void {
    const step = PAGE_KEYS[event.key];
    const taken =
      event.altKey || event.ctrlKey || event.metaKey || document.querySelector("dialog[open]");
    if (step === undefined || taken || !this.inControl) return;
    event.preventDefault();
    this.turn(step);
  }

  /** A drop is caught in the lobby too, where the browser would leave the page to open the file. */
  private acceptDrops(): void {
    const target = element("drop-target");
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      target.hidden = false;
    });
    document.addEventListener("dragleave", (event) => {
      if (!event.relatedTarget) target.hidden = true;
    });
    document.addEventListener("drop", (event) => {
      target.hidden = true;
      const file = event.dataTransfer?.files[0];
      if (file) event.preventDefault();
      this.present(file);
    });
  }

  private draw(): void {
    const { sending, presentation, inControl } = this;
    const showing = presentation?.state === "exported" ? presentation : null;
    button("present").hidden = !this.meeting.call?.peer?.picture;
    element("slides").hidden = !sending && !presentation;
    setText(element("slides-name"), sending?.name ?? presentation?.name ?? "");

    const uploading = sending && sending.fraction < 1 ? sending : null;
    const progress = find("upload-progress", HTMLProgressElement);
    progress.hidden = showing !== null;
    if (uploading) progress.value = uploading.fraction;
    else progress.removeAttribute("value");
    const waiting = uploading ? "Uploading…" : "Preparing…";
    setText(
      element("page"),
      showing ? `${showing.page_index + 1} / ${showing.page_count}` : waiting,
    );

    const previous = button("previous-page");
    const next = button("next-page");
    previous.hidden = next.hidden = !showing || !inControl;
    previous.setAttribute("aria-disabled", String(showing?.page_index === 0));
    next.setAttribute(
      "aria-disabled",
      String(showing?.page_index === (showing?.page_count ?? 0) - 1),
    );
    button("stop-slides").hidden = !sending && !inControl;
  }
}
