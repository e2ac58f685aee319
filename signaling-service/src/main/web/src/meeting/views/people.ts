import { confirmEjection } from "../../ui/dialog";
import { button, element, h, setText, showText } from "../../ui/dom";
import { hue, initials } from "../../ui/format";
import { type IconName, icon, iconButton, label } from "../../ui/icons";
import { KeyedList, type Row } from "../../ui/keyed-list";
import { attempt } from "../../ui/toast";
import type { Participant } from "../call/protocol";
import type { Meeting } from "../meeting";
import { copyInvitation } from "./invitation";

/** Who is here and who is talking, oneself first. A moderator gets buttons for each person. */
export function mountPeople(meeting: Meeting): void {
  const list = new KeyedList<Participant>(element("people"), (person) =>
    personRow(person, meeting),
  );
  button("invite").addEventListener("click", () => void copyInvitation(meeting.bridge));
  meeting.changed.watch(() => {
    const { self } = meeting;
    const others = meeting.state?.participants.filter((person) => person !== self) ?? [];
    const people = self ? [self, ...others] : others;
    list.update(people);
    showText(element("head-count"), people.length > 0 ? String(people.length) : "");
  });
}

function personRow(first: Participant, meeting: Meeting): Row<Participant> {
  let person = first;
  const participant_id = person.id;
  const pinned = () => meeting.state?.pinned_id === participant_id;

  const avatar = h("span", { class: "avatar", "aria-hidden": "true" });
  const name = h("bdi", { class: "name" });
  const detail = h("span", { class: "detail" });
  const marks = {
    talking: h(
      "span",
      { class: "mark voice", role: "img", "aria-label": "Talking" },
      h("i"),
      h("i"),
      h("i"),
    ),
    screen: mark("screen", "Sharing a screen"),
    pinned: mark("pin", "Pinned"),
    cameraOff: mark("cameraOff", "Camera off"),
    muted: mark("microphoneOff", "Muted"),
  };
  const pin = iconButton("pin", () =>
    attempt(
      meeting.request({
        action: "req_bridge_pin_speaker",
        participant_id: pinned() ? null : participant_id,
      }),
    ),
  );
  const mute = iconButton("mute", () =>
    attempt(
      meeting.request({ action: "req_participant_mute", participant_id, enabled: !person.muted }),
    ),
  );
  const eject = iconButton("eject", () =>
    confirmEjection(person.name, () =>
      meeting.request({ action: "req_participant_eject", participant_id }),
    ),
  );
  const row = h(
    "li",
    { "data-id": participant_id },
    avatar,
    h("span", { class: "who" }, name, detail),
    ...Object.values(marks),
    pin,
    mute,
    eject,
  );

  return {
    element: row,
    update(latest) {
      person = latest;
      const { self } = meeting;
      const isSelf = person === self;
      const moderating = self?.moderator ?? false;
      const talking = meeting.talking.has(participant_id) && !person.muted;
      setText(avatar, initials(person.name));
      avatar.style.setProperty("--hue", String(hue(person.name)));
      setText(name, person.name);
      name.title = person.name;
      showText(
        detail,
        [isSelf && "You", person.moderator && "Moderator", person.job_title]
          .filter(Boolean)
          .join(" · "),
      );
      row.classList.toggle("talking", talking);
      row.classList.toggle("muted", person.muted);

      pin.hidden = !moderating;
      mute.hidden = eject.hidden = !moderating || isSelf;
      label(pin, pinned() ? "unpin" : "pin", `${pinned() ? "Unpin" : "Pin"} ${person.name}`);
      pin.classList.toggle("on", pinned());
      label(
        mute,
        person.muted ? "microphoneOff" : "microphone",
        `${person.muted ? "Unmute" : "Mute"} ${person.name}`,
      );
      mute.classList.toggle("off", person.muted);
      label(eject, "eject", `Remove ${person.name}`);

      marks.talking.hidden = !talking;
      marks.screen.hidden = !person.screen;
      marks.pinned.hidden = !pinned() || !pin.hidden;
      marks.cameraOff.hidden = person.video;
      marks.muted.hidden = !person.muted || !mute.hidden;
    },
  };
}

function mark(name: IconName, meaning: string): HTMLElement {
  return h(
    "span",
    { class: `mark ${name}`, role: "img", "aria-label": meaning, title: meaning },
    icon(name),
  );
}
