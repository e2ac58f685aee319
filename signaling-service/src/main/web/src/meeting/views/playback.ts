/** Plays one track in an element. Returns false, and leaves the element alone, if it already does. */
export function play(target: HTMLMediaElement, track: MediaStreamTrack | null): boolean {
  const [current = null] = (target.srcObject as MediaStream | null)?.getTracks() ?? [];
  if (current === track) return false;
  target.srcObject = track && new MediaStream([track]);
  return true;
}
