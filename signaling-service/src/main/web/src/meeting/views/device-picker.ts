import { h, setText } from "../../ui/dom";
import { KeyedList } from "../../ui/keyed-list";
import type { Devices } from "../devices/devices";
import { preferences } from "../preferences";

const TITLES = { audioinput: "Microphone", audiooutput: "Speaker", videoinput: "Camera" };

/** One list for each kind of device that this browser lets a page choose. */
export function mountDevicePicker(parent: HTMLElement, devices: Devices): void {
  for (const kind of ["audioinput", "audiooutput", "videoinput"] as const) {
    if (kind === "audiooutput" && !("setSinkId" in HTMLMediaElement.prototype)) continue;
    const select = h("select", { name: kind });
    const field = h("label", {}, TITLES[kind], select);
    const options = new KeyedList<{ id: string; label: string }>(select, ({ id }) => {
      const element = h("option", { value: id });
      return { element, update: ({ label }) => setText(element, label) };
    });
    select.addEventListener("change", () => devices.pick(kind, select.value));
    parent.append(field);

    devices.changed.watch(() => {
      const found = devices.available
        .filter((device) => device.kind === kind)
        .map(({ deviceId, label }, index) => ({
          id: deviceId,
          label: label || `${TITLES[kind]} ${index + 1}`,
        }));
      options.update(found);
      field.hidden = found.length === 0;
      const inUse = devices.source(kind)?.track?.getSettings().deviceId ?? preferences.get(kind);
      if (found.some(({ id }) => id === inUse)) select.value = inUse;
    });
  }
}
