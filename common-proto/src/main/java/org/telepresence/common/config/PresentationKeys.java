package org.telepresence.common.config;

import java.nio.file.Path;
import java.util.Optional;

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
}
