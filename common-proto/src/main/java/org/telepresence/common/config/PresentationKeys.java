package org.telepresence.common.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.telepresence.common.bus.Refusal;

/** Settings of slide sharing. */
public final class PresentationKeys {
  public static final Key<Boolean> ENABLED =
      Key.global("presentation-sharing-enabled", Values.BOOLEAN, "yes");
  public static final Key<String> APP =
      Key.global("presentation-sharing-app", Values.TEXT, "soffice");
  public static final Key<Optional<Integer>> OFFICE_PORT =
      Key.global("presentation-sharing-process-local-port", Values.PORT.optional(), "");
  public static final Key<Path> BASE_FOLDER =
      Key.global("presentation-sharing-base-folder", Values.PATH, "./presentations");
  public static final Key<Integer> MAX_MEGABYTES =
      Key.global("presentation-sharing-max-size", Values.integer(1, 2000), "200");
  public static final Key<Integer> MAX_PAGES =
      Key.global("presentation-sharing-max-pages", Values.integer(1, 100_000), "1000");
  public static final Key<Integer> TIMEOUT_SECONDS =
      Key.global("presentation-sharing-timeout", Values.integer(1, 3600), "120");

  private PresentationKeys() {}

  /** How long one document may take to convert. */
  public static Duration timeout(Settings settings) {
    return Duration.ofSeconds(settings.get(TIMEOUT_SECONDS));
  }

  public static long maxBytes(Settings settings) {
    return (long) settings.get(MAX_MEGABYTES) << 20;
  }

  /** Refuses a file above the limit, in words for the sharer. */
  public static void checkSize(Settings settings, long bytes) {
    if (bytes > maxBytes(settings)) {
      throw new Refusal(
          Refusal.Reason.INVALID, "the file is larger than " + settings.get(MAX_MEGABYTES) + " MB");
    }
  }

  /** Refuses a document above the limit, in words for the sharer. */
  public static void checkPages(Settings settings, int pages) {
    if (pages > settings.get(MAX_PAGES)) {
      throw new Refusal(
          Refusal.Reason.INVALID,
          "the document has more than " + settings.get(MAX_PAGES) + " pages");
    }
  }
}
