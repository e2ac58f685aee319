import { label } from "../../ui/icons";
import { attempt } from "../../ui/toast";
import type { Devices } from "../devices/devices";
import type { Source } from "../devices/source";
import type { Meeting } from "../meeting";

/** The microphone and camera buttons, which the lobby and the room both have. */
export function mountCaptureButtons(
  mute: HTMLButtonElement,
  camera: HTMLButtonElement,
  meeting: Meeting,
  devices: Devices,
): void {
  const explainFailure = async (action: Promise<void>, source: Source) => {
    await action;
    if (source.problem !== "") throw new Error(source.problem);
  };
  mute.addEventListener("click", () =>
    attempt(explainFailure(meeting.toggleMute(), devices.microphone)),
  );
  camera.addEventListener("click", () =>
    attempt(explainFailure(devices.toggleCamera(), devices.camera)),
  );

  meeting.changed.watch(() => {
    if (meeting.muted) label(mute, "microphoneOff", "Unmute");
    else label(mute, "microphone", "Mute");
    if (devices.cameraOn) label(camera, "camera", "Stop camera");
    else label(camera, "cameraOff", "Start camera");
    mute.classList.toggle("off", meeting.muted);
    camera.classList.toggle("off", !devices.cameraOn);
  });
}
