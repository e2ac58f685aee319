package org.telepresence.common.config;

import java.nio.file.Path;
import java.util.Optional;

/** Settings of recording, and of files played into a bridge. */
public final class RecordKeys {
  /** A recording's container. */
  public enum Container {
    AVI,
    MP4,
    MKV,
    WEBM
  }

  public static final Key<Boolean> RECORD = Key.perBridge("record", Values.BOOLEAN, "no");
  public static final Key<Container> CONTAINER =
      Key.perBridge("record-file-ext", Values.choice(Container.class), "mp4");
  public static final Key<Path> FOLDER =
      Key.perBridge("record-folder", Values.PATH, "./recordings");
  public static final Key<Optional<Path>> PLAY_FOLDER =
      Key.global("play-folder", Values.PATH.optional(), "");

  private RecordKeys() {}
}
