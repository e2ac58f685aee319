import { Memory } from "../ui/memory";

/** What the page remembers between visits; never a PIN. */
export const preferences = new Memory<"name" | "job-title" | "bridge" | MediaDeviceKind>(
  () => localStorage,
);
