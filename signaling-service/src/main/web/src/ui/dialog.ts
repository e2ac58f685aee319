import { h } from "./dom";
import { messageOf } from "./toast";

interface Question {
  title: string;
  body: HTMLElement[];
  /** The words on the button that goes ahead. */
  verb: string;
  dangerous?: boolean;
  /** The dialog stays open, with the error, if this fails. */
  act: () => Promise<unknown>;
}

/** Opens a modal form that does one thing or is cancelled. */
export function ask({ title, body, verb, dangerous = false, act }: Question): void {
  const problem = h("p", { class: "note problem", role: "alert", hidden: "" });
  const cancel = h("button", { type: "button" }, "Cancel");
  const confirm = h(
    "button",
    { class: dangerous ? "danger" : "primary", "data-action": "confirm" },
    verb,
  );
  const buttons = h("div", { class: "dialog-buttons" }, cancel, confirm);
  const form = h("form", {}, h("h2", {}, title), ...body, problem, buttons);
  const dialog = h("dialog", { "aria-label": title }, form);

  cancel.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    confirm.disabled = true;
    act().then(
      () => dialog.close(),
      (error: unknown) => {
        confirm.disabled = false;
        problem.textContent = messageOf(error);
        problem.hidden = false;
      },
    );
  });
  document.body.append(dialog);
  dialog.showModal();
}

export function confirmEjection(name: string, act: () => Promise<unknown>): void {
  const body = [h("p", {}, "Their call ends. They can call again unless the meeting is locked.")];
  ask({ title: `Remove ${name}?`, body, verb: "Remove", dangerous: true, act });
}
