const FLOOR_DB = -60;
const CEILING_DB = -15;
const PERIOD_MS = 80;

/** Reports the loudness of a track, from 0 to 1, while it has one. */
export class LevelMeter {
  private track: MediaStreamTrack | null = null;
  private stop: (() => void) | null = null;

  constructor(private readonly onLevel: (level: number) => void) {}

  follow(track: MediaStreamTrack | null): void {
    if (track === this.track) return;
    this.track = track;
    this.stop?.();
    this.stop = track && this.listen(track);
    this.onLevel(0);
  }

  private listen(track: MediaStreamTrack): () => void {
    const context = new AudioContext();
    const analyser = context.createAnalyser();
    context.createMediaStreamSource(new MediaStream([track])).connect(analyser);
    const samples = new Float32Array(analyser.fftSize);
    const timer = setInterval(() => {
      // Some browsers hold a context back until the first click.
      if (context.state === "suspended") context.resume().catch(console.warn);
      analyser.getFloatTimeDomainData(samples);
      const power = samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;
      const level = (10 * Math.log10(power) - FLOOR_DB) / (CEILING_DB - FLOOR_DB);
      this.onLevel(Math.min(1, Math.max(0, level)));
    }, PERIOD_MS);
    return () => {
      clearInterval(timer);
      context.close().catch(console.warn);
    };
  }
}
