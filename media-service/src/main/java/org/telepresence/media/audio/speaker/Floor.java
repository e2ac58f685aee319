package org.telepresence.media.audio.speaker;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides who is talking, and which one of them is the dominant speaker. */
public final class Floor {
  private static final int LONG_MS = 1200;
  private static final int REPORT_EVERY_MS = 200;

  private static final class Seat {
    final String id;
    final SpeechDetector speech;
    boolean talking;

    Seat(String id, SpeechDetector speech) {
      this.id = id;
      this.speech = speech;
    }
  }

  private final List<Seat> seats = new ArrayList<>();
  private final Consumer<String> onSpeaker;
  private final Consumer<List<String>> onTalking;
  private @Nullable Seat speaker;
  private boolean talkingChanged;
  private int sinceReportMs = REPORT_EVERY_MS;

  public Floor(Consumer<String> onSpeaker, Consumer<List<String>> onTalking) {
    this.onSpeaker = onSpeaker;
    this.onTalking = onTalking;
  }

  public void add(String id, SpeechDetector speech) {
    seats.add(new Seat(id, speech));
  }

  public void remove(SpeechDetector speech) {
    talkingChanged |= seats.stream().anyMatch(seat -> seat.speech == speech && seat.talking);
    seats.removeIf(seat -> seat.speech == speech);
    if (speaker != null && speaker.speech == speech) {
      speaker = null;
    }
  }

  /** Called after each tick of that length. */
  public void review(int tickMs) {
    Seat challenger = null;
    for (int i = 0; i < seats.size(); i++) {
      Seat seat = seats.get(i);
      boolean talking =
          seat.talking
              ? seat.speech.voicedMs(700) > 0
              : seat.speech.voicedMs(400) >= 80 && seat.speech.mostlyVoiced();
      talkingChanged |= talking != seat.talking;
      seat.talking = talking;
      if (talking
          && seat != speaker
          && isSustained(seat.speech)
          && (challenger == null || seat.speech.voiceDb() > challenger.speech.voiceDb())) {
        challenger = seat;
      }
    }
    if (challenger != null && (speaker == null || yields(speaker.speech, challenger.speech))) {
      speaker = challenger;
      onSpeaker.accept(challenger.id);
    }
    sinceReportMs = Math.min(REPORT_EVERY_MS, sinceReportMs + tickMs);
    if (talkingChanged && sinceReportMs == REPORT_EVERY_MS) {
      talkingChanged = false;
      sinceReportMs = 0;
      onTalking.accept(seats.stream().filter(seat -> seat.talking).map(seat -> seat.id).toList());
    }
  }

  /** Longer than a cough or a grunt of assent, and still going on. */
  private static boolean isSustained(SpeechDetector speech) {
    return speech.voicedMs(700) >= 120
        && speech.mostlyVoiced()
        && speech.activeWithin(60)
        && speech.activeBetween(360, 800);
  }

  /** The speaker keeps the floor while talking, unless talked over for long or much more loudly. */
  private static boolean yields(SpeechDetector speaker, SpeechDetector challenger) {
    int challengeMs = challenger.voicedMs(LONG_MS);
    return speaker.voicedMs(360) <= SpeechDetector.STEP_MS
        || (challengeMs >= LONG_MS / 2
            && (challengeMs > 3 * speaker.voicedMs(LONG_MS)
                || challenger.voiceDb() > speaker.voiceDb() + 9));
  }
}
