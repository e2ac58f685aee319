import { button, element, input, setText, showText } from "../../ui/dom";
import { explain, needsPin } from "../call/ending";
import type { Meeting } from "../meeting";
import { preferences } from "../preferences";
import { copyInvitation, invitationLink } from "./invitation";

/** The form in the lobby, which also says why the last call ended. */
export function mountJoinForm(meeting: Meeting): void {
  const name = input("name");
  const jobTitle = input("job-title");
  const bridge = input("bridge");
  const pin = input("pin");
  const join = button("join");
  const outcome = element("outcome");

  name.value = preferences.get("name");
  jobTitle.value = preferences.get("job-title");
  bridge.value = new URLSearchParams(location.search).get("bridge") ?? preferences.get("bridge");
  ([name, bridge].find((field) => field.value === "") ?? join).focus({ preventScroll: true });

  const showLink = () => {
    element("invitation").hidden = bridge.value.trim() === "";
    input("link").value = invitationLink(bridge.value.trim());
  };
  showLink();
  bridge.addEventListener("input", showLink);
  button("copy-link").addEventListener("click", () => void copyInvitation(bridge.value.trim()));

  element("join-form").addEventListener("submit", (event) => {
    event.preventDefault();
    if (meeting.phase !== "outside") return;
    const identity = {
      name: name.value.trim(),
      jobTitle: jobTitle.value.trim(),
      bridge: bridge.value.trim(),
      pin: pin.value.trim(),
    };
    meeting.join(identity);
    preferences.set("name", identity.name);
    preferences.set("job-title", identity.jobTitle);
    preferences.set("bridge", identity.bridge);
    history.replaceState(null, "", invitationLink(identity.bridge));
  });

  let shownPhase = meeting.phase;
  meeting.changed.watch(() => {
    const { phase, ending } = meeting;
    if (phase === shownPhase) return;
    shownPhase = phase;
    element("lobby").hidden = meeting.inRoom;
    setText(join, phase === "joining" ? "Joining…" : "Join");
    join.setAttribute("aria-disabled", String(phase === "joining"));
    const pinWanted = ending !== null && needsPin(ending);
    pin.setAttribute("aria-invalid", String(pinWanted));
    const words = ending ? explain(ending, pin.value.trim() !== "") : "You have left the meeting.";
    showText(outcome, phase === "outside" ? words : "");
    outcome.classList.toggle("problem", ending !== null);
    if (phase === "outside") (pinWanted ? pin : outcome).focus();
  });
}
