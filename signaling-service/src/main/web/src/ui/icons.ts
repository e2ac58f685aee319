import {
  ChevronLeft,
  ChevronRight,
  CircleDot,
  CircleStop,
  Headphones,
  Link,
  Lock,
  LockOpen,
  LogOut,
  Maximize,
  Mic,
  MicOff,
  Minimize,
  PhoneOff,
  PhoneOutgoing,
  Pin,
  PinOff,
  Play,
  Plus,
  Presentation,
  ScreenShare,
  ScreenShareOff,
  Settings,
  SlidersHorizontal,
  Upload,
  UserX,
  Users,
  Video,
  VideoOff,
  createElement,
} from "lucide";
import { h } from "./dom";

const ICONS = {
  add: Plus,
  adjust: SlidersHorizontal,
  camera: Video,
  cameraOff: VideoOff,
  dial: PhoneOutgoing,
  eject: UserX,
  fullScreen: Maximize,
  fullScreenOff: Minimize,
  headphones: Headphones,
  leave: PhoneOff,
  link: Link,
  lock: Lock,
  microphone: Mic,
  microphoneOff: MicOff,
  next: ChevronRight,
  people: Users,
  pin: Pin,
  play: Play,
  previous: ChevronLeft,
  record: CircleDot,
  screen: ScreenShare,
  screenOff: ScreenShareOff,
  settings: Settings,
  signOut: LogOut,
  slides: Presentation,
  stop: CircleStop,
  unlock: LockOpen,
  unpin: PinOff,
  upload: Upload,
};

export type IconName = keyof typeof ICONS;

export function icon(name: IconName): SVGElement {
  return createElement(ICONS[name], { "aria-hidden": "true", class: "icon" });
}

/** Puts its icon in front of every element of the page that has `data-icon`. */
export function drawIcons(): void {
  for (const target of document.querySelectorAll<HTMLElement>("[data-icon]")) {
    target.prepend(icon(target.dataset.icon as IconName));
  }
}

/** Gives an element an icon and words. Styles may hide the words; screen readers still get them. */
export function label(target: HTMLElement, name: IconName, text: string): void {
  if (target.dataset.shown === name && target.title === text) return;
  target.dataset.shown = name;
  target.title = text;
  target.replaceChildren(icon(name), h("span", {}, text));
}

/** A button that shows only the icon which {@link label} gives it. */
export function iconButton(action: string, onClick: () => void): HTMLButtonElement {
  const result = h("button", { type: "button", class: "plain", "data-action": action });
  result.addEventListener("click", onClick);
  return result;
}
