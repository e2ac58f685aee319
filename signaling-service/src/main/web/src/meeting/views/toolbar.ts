import { button, element } from "../../ui/dom";
import { label } from "../../ui/icons";
import { attempt } from "../../ui/toast";
import type { Devices } from "../devices/devices";
import type { Meeting } from "../meeting";
import { mountCaptureButtons } from "./capture-buttons";

export function mountToolbar(meeting: Meeting, devices: Devices): void {
  const shortcuts = new Map([
    ["d", button("mute")],
    ["e", button("camera")],
  ]);
  mountCaptureButtons(button("mute"), button("camera"), meeting, devices);
  document.addEventListener("keydown", (event) => {
    const chord = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey;
    const target = chord && meeting.inRoom ? shortcuts.get(event.key) : undefined;
    if (!target) return;
    event.preventDefault();
    if (!event.repeat) target.click();
  });

  const share = button("share-screen");
  share.addEventListener("click", () => {
    if (devices.screen) devices.stopScreen();
    else attempt(devices.shareScreen());
  });
  meeting.changed.watch(() => {
    share.hidden = !devices.screen && !(devices.canShareScreen && meeting.call?.peer?.picture);
    if (devices.screen) label(share, "screenOff", "Stop sharing");
    else label(share, "screen", "Share screen");
    share.classList.toggle("on", devices.screen !== null);
  });

  const togglePanel = button("toggle-panel");
  togglePanel.addEventListener("click", () => {
    const panel = element("panel");
    panel.hidden = !panel.hidden;
    togglePanel.setAttribute("aria-expanded", String(!panel.hidden));
  });

  mountFullScreen(meeting);
  button("leave").addEventListener("click", () => meeting.leave());
}

/** The whole page goes full screen, so that the controls and the notices stay in reach. */
function mountFullScreen(meeting: Meeting): void {
  const toggle = button("full-screen");
  toggle.hidden = !document.fullscreenEnabled;
  toggle.addEventListener("click", () =>
    attempt(
      document.fullscreenElement
        ? document.exitFullscreen()
        : document.documentElement.requestFullscreen(),
    ),
  );
  element("picture").addEventListener("dblclick", () => {
    if (!toggle.hidden) toggle.click();
  });
  const draw = () => {
    if (document.fullscreenElement) label(toggle, "fullScreenOff", "Exit full screen");
    else label(toggle, "fullScreen", "Full screen");
  };
  draw();
  document.addEventListener("fullscreenchange", draw);
  meeting.changed.watch(() => {
    if (!meeting.inRoom && document.fullscreenElement)
      document.exitFullscreen().catch(console.warn);
  });
}
