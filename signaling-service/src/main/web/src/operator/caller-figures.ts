import { bitrate, percent } from "../ui/format";
import { type Grade, grade } from "../ui/grade";
import type { Caller, Stream } from "./api";

export const COLUMNS = ["Codecs", "Loss", "Jitter", "Round trip", "From caller", "To caller"];

/** One text for each of {@link COLUMNS}: the worse of audio and video, and their summed rates. */
export function callerFigures(caller: Pick<Caller, "audio_stream" | "video_stream">): {
  grade: Grade | "unknown";
  cells: string[];
} {
  const streams = [caller.audio_stream, caller.video_stream].filter((stream) => stream !== null);
  if (streams.length === 0) return { grade: "unknown", cells: COLUMNS.map(() => "–") };
  const worst = (read: (stream: Stream) => number) => Math.max(...streams.map(read));
  const total = (read: (stream: Stream) => number) =>
    streams.reduce((sum, stream) => sum + read(stream), 0);
  const loss = worst((stream) => Math.max(stream.receive_loss, stream.send_loss));
  const roundTripMs = worst((stream) => stream.round_trip_ms ?? -1);
  return {
    grade: grade(loss, roundTripMs),
    cells: [
      streams.map((stream) => stream.codec).join(", "),
      percent(loss),
      `${Math.round(worst((stream) => stream.jitter_ms))} ms`,
      roundTripMs < 0 ? "–" : `${Math.round(roundTripMs)} ms`,
      bitrate(total((stream) => stream.receive_kbps)),
      bitrate(total((stream) => stream.send_kbps)),
    ],
  };
}
