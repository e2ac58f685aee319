package org.telepresence.media.audio;

import org.jspecify.annotations.Nullable;
import org.telepresence.media.audio.dsp.Pcm;
import org.telepresence.media.audio.mixer.Fader;
import org.telepresence.media.audio.mixer.Loudest;
import org.telepresence.media.audio.mixer.Pivot;
import org.telepresence.media.audio.mixer.Voice;
import org.telepresence.media.audio.receive.Receiver;
import org.telepresence.media.audio.speaker.SpeechDetector;

/** A caller as a source of sound: measured on each tick, and faded into the mix when chosen. */
final class Talker {
  private static final int STAY_AWAKE_MS = 400;
  private static final float WAKE_ABOVE_DB = 3;
  private static final float METER_FALL_DB_PER_MS = 0.1f;

  final Loudest.Entry entry = new Loudest.Entry();
  final SpeechDetector speech = new SpeechDetector();

  private final Fader fader = new Fader();
  private final Receiver receiver;
  private final Voice voice;
  private final int tickMs;
  private float @Nullable [] block;
  private boolean muted;
  private float volume = 1;
  private int sinceLevelMs;
  private volatile float meterDb = Pcm.SILENCE_DB;

  Talker(Receiver receiver, Pivot pivot) {
    this.receiver = receiver;
    this.voice = new Voice(pivot);
    this.tickMs = pivot.tickMs();
  }

  void set(boolean muted, float volume) {
    this.muted = muted || volume == 0;
    this.volume = volume;
  }

  /** Any thread. */
  float meterDb() {
    return meterDb;
  }

  /** Takes and measures this tick's sound. */
  void listen(long tickNs, boolean mayDoze) {
    steerAttention(mayDoze);
    float[] sound = receiver.pull(tickNs);
    block = sound;
    sinceLevelMs += tickMs;
    if (muted || !receiver.active()) {
      entry.withdraw();
      speech.forget();
      meterDb = Pcm.SILENCE_DB;
      sinceLevelMs = 0;
    } else if (sound == null || receiver.keyPressed()) {
      speech.onNothing(tickMs);
    } else {
      float levelDb = Pcm.levelDb(sound, 0, sound.length);
      entry.onLevel(levelDb, sinceLevelMs);
      meterDb = Math.max(levelDb, meterDb - METER_FALL_DB_PER_MS * sinceLevelMs);
      sinceLevelMs = 0;
      speech.onSound(sound, receiver.format());
    }
  }

  /** This tick's sound for the mix, with a further gain, or null if the caller is out of it. */
  @Nullable Voice speak(float gain) {
    float[] sound = block;
    if (sound == null || (!entry.chosen() && fader.closed())) {
      fader.close();
      voice.interrupt();
      return null;
    }
    fader.apply(
        sound, receiver.format(), entry.chosen() && !receiver.keyPressed() ? volume * gain : 0);
    voice.set(sound, receiver.format());
    return voice;
  }

  private void steerAttention(boolean mayDoze) {
    if (entry.chosen() || !fader.closed()) {
      receiver.attention().wake();
    } else if (muted) {
      // Not deaf: a keypad tone may be the one that ends the muting.
      receiver.attention().doze(Loudest.AUDIBLE_DB);
    } else if (mayDoze && !speech.activeWithin(STAY_AWAKE_MS)) {
      receiver.attention().doze(Math.max(Loudest.AUDIBLE_DB, entry.loudnessDb() + WAKE_ABOVE_DB));
    } else {
      receiver.attention().wake();
    }
  }
}
