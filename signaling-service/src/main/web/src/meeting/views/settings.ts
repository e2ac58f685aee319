import { button, element, find, h, input } from "../../ui/dom";
import type { Devices } from "../devices/devices";
import type { Meeting } from "../meeting";
import { mountDevicePicker } from "./device-picker";

/** Degrees to the listener's right. */
const SEATS = { "Far left": -90, Left: -45, Centre: 0, Right: 45, "Far right": 90 };

/** The dialog for changing devices during a call, and for choosing a seat where audio is 3D. */
export function mountSettings(meeting: Meeting, devices: Devices): void {
  const dialog = find("settings", HTMLDialogElement);
  button("open-settings").addEventListener("click", () => dialog.showModal());
  mountDevicePicker(element("settings-devices"), devices);

  for (const [title, degrees] of Object.entries(SEATS)) {
    const radians = (degrees * Math.PI) / 180;
    const right = Number(Math.sin(radians).toFixed(3));
    const ahead = Number(Math.cos(radians).toFixed(3));
    const choice = h("input", { type: "radio", name: "seat", value: String(degrees) });
    // In OpenAL the listener faces -z.
    choice.addEventListener("change", () => meeting.sitAt([right, 0, -ahead]));
    const seat = h("label", { class: "seat" }, choice, title);
    seat.style.setProperty("--right", String(right));
    seat.style.setProperty("--ahead", String(ahead));
    element("seats").append(seat);
  }
  input("default-seat").addEventListener("change", () => meeting.sitAt(null));

  meeting.changed.watch(() => {
    element("seating").hidden = !meeting.state?.spatial_audio;
    if (!meeting.inRoom) dialog.close();
  });
}
