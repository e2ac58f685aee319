package org.telepresence.signaling.presentation;

import io.vertx.core.buffer.Buffer;
import org.telepresence.signaling.seat.Rejection;

/** Any body is an announcement with a printable name, or is refused with 400. */
public final class AnnouncementFuzz {
  private AnnouncementFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    try {
      Announcement parsed = Announcement.parse(Buffer.buffer(data));
      if (parsed.size() < 0 || parsed.name().chars().anyMatch(Character::isISOControl)) {
        throw new AssertionError(parsed);
      }
    } catch (Rejection refused) {
      if (refused.status() != 400) {
        throw refused;
      }
    }
  }
}
