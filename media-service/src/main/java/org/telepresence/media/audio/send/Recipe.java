package org.telepresence.media.audio.send;

import org.telepresence.media.audio.codec.Encoding;
import org.telepresence.media.audio.codec.Tuning;

/**
 * Callers who hear the same sound by equal recipes can be sent the same bytes.
 *
 * @param redundantType the payload type that RED's blocks name, or {@link #NO_REDUNDANCY}
 */
record Recipe(Encoding encoding, Tuning tuning, int redundantType) {
  static final int NO_REDUNDANCY = -1;

  boolean redundant() {
    return redundantType != NO_REDUNDANCY;
  }
}
