import { button, element, find, showText } from "../../ui/dom";
import type { Devices } from "../devices/devices";
import { LevelMeter } from "../devices/level-meter";
import type { Meeting } from "../meeting";
import { mountCaptureButtons } from "./capture-buttons";
import { mountDevicePicker } from "./device-picker";
import { play } from "./playback";

const INSECURE =
  "Browsers allow the camera and microphone only on https pages and on localhost. " +
  "Open this server's https address to be seen and heard. From here you can watch and listen.";

/** The lobby's mirror: the camera, the microphone's level and the choice of devices. */
export function mountPreview(meeting: Meeting, devices: Devices): void {
  const video = find("preview", HTMLVideoElement);
  const bars = element("meter");
  const meter = new LevelMeter((level) => {
    bars.setAttribute("aria-valuenow", String(Math.round(level * 100)));
    [...bars.children].forEach((bar, index) =>
      bar.classList.toggle("lit", level * bars.childElementCount > index),
    );
  });
  mountCaptureButtons(button("preview-mute"), button("preview-camera"), meeting, devices);
  mountDevicePicker(element("lobby-devices"), devices);

  meeting.changed.watch(() => {
    const { camera, microphone } = devices;
    play(video, meeting.inRoom ? null : camera.track);
    meter.follow(meeting.inRoom ? null : microphone.track);
    bars.hidden = meeting.muted;
    const placeholder = camera.opening ? "Waiting for your camera…" : "Your camera is off";
    showText(element("preview-off"), camera.track ? "" : placeholder);
    const problems = `${microphone.problem} ${camera.problem}`.trim();
    showText(
      element("device-problem"),
      window.isSecureContext ? problems && `${problems} You can still join.` : INSECURE,
    );
  });
}
