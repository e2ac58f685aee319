import type { BridgeState, Participant } from "./call/protocol";

/** More arrivals or departures than this at once are counted, not named. */
const MOST_NAMED = 2;

/** What is worth telling a person about the step from one state of the meeting to the next. */
export function news(before: BridgeState | null, after: BridgeState): string[] {
  if (!before) return after.recording ? ["This meeting is being recorded."] : [];
  const lines: string[] = [];
  if (before.recording !== after.recording) {
    lines.push(
      after.recording ? "This meeting is now being recorded." : "The recording has stopped.",
    );
  }
  if (before.locked !== after.locked) {
    lines.push(after.locked ? "The meeting is locked." : "The meeting is unlocked.");
  }
  const selves = [before.self, after.self];
  const onlyIn = (one: BridgeState, other: BridgeState) => {
    const known = new Set([...selves, ...other.participants.map(({ id }) => id)]);
    return one.participants.filter(({ id }) => !known.has(id));
  };
  return [
    ...lines,
    ...movement(onlyIn(after, before), "joined"),
    ...movement(onlyIn(before, after), "left"),
  ];
}

function movement(people: Participant[], verb: string): string[] {
  if (people.length > MOST_NAMED) return [`${people.length} people ${verb}.`];
  return people.map(({ name }) => `${name} ${verb}.`);
}
