package org.telepresence.media.playback;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.bus.Refusal.Reason;
import org.telepresence.common.config.RecordKeys;
import org.telepresence.common.config.Settings;

/** Finds the file that a name stands for. */
final class PlayFolder {
  private PlayFolder() {}

  /** A regular file inside the folder, also after following links; otherwise a refusal. */
  static Path find(Settings settings, String name) {
    Path folder =
        settings
            .get(RecordKeys.PLAY_FOLDER)
            .orElseThrow(() -> new Refusal(Reason.FORBIDDEN, "play-folder is not set"));
    try {
      Path root = folder.toRealPath();
      // Checked before the disk is asked, so that the answer tells nothing about files outside.
      Path file = inside(root, inside(root, root.resolve(name).normalize()).toRealPath());
      if (Files.isRegularFile(file)) {
        return file;
      }
      throw new Refusal(Reason.INVALID, "file: not a regular file");
    } catch (IOException | InvalidPathException e) {
      throw new Refusal(Reason.NOT_FOUND, "file: not in play-folder");
    }
  }

  private static Path inside(Path root, Path file) {
    if (!file.startsWith(root)) {
      throw new Refusal(Reason.INVALID, "file: leads out of play-folder");
    }
    return file;
  }
}
