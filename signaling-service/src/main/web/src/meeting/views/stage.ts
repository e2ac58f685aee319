import { button, element, find, setText } from "../../ui/dom";
import { INTERRUPTION_MS } from "../call/quality";
import type { Devices } from "../devices/devices";
import type { Meeting } from "../meeting";
import { preferences } from "../preferences";
import { play } from "./playback";

/** Plays the meeting. Sound has its own element, so that it never waits for a picture. */
export function mountStage(meeting: Meeting, devices: Devices): void {
  const picture = find("picture", HTMLVideoElement);
  const sound = find("sound", HTMLAudioElement);
  const allowSound = button("allow-sound");

  const startSound = () => {
    allowSound.hidden = true;
    sound.play().catch((error: unknown) => {
      allowSound.hidden = !(error instanceof DOMException && error.name === "NotAllowedError");
    });
  };
  allowSound.addEventListener("click", startSound);

  const status = () => {
    if (!meeting.inRoom) return "";
    if (meeting.phase === "rejoining") return "The connection was lost. Rejoining…";
    const { quality } = meeting;
    if (quality?.everReceived && quality.silentMs >= INTERRUPTION_MS)
      return "Waiting for the network…";
    if (!picture.srcObject) return "This meeting has sound only.";
    return picture.videoWidth === 0 ? "Connecting…" : "";
  };
  const showStatus = () => setText(element("stage-status"), status());
  picture.addEventListener("resize", showStatus);

  meeting.changed.watch(() => {
    const peer = meeting.call?.peer;
    play(picture, peer?.picture ?? null);
    if (play(sound, peer?.sound ?? null) && peer) startSound();
    showStatus();
  });

  devices.changed.watch(() => {
    const speaker = preferences.get("audiooutput");
    const present = devices.available.some(
      ({ kind, deviceId }) => kind === "audiooutput" && deviceId === speaker,
    );
    const wanted = present ? speaker : "";
    if ("setSinkId" in sound && sound.sinkId !== wanted)
      sound.setSinkId(wanted).catch(console.warn);
  });
}
