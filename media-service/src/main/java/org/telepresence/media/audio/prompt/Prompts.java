package org.telepresence.media.audio.prompt;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.telepresence.common.media.Prompt;
import org.telepresence.common.node.StartupException;

/** The sound of each prompt: the operator's file if there is one, else the built-in. */
public final class Prompts {
  private final Map<Prompt, Clip> clips = new EnumMap<>(Prompt.class);

  /** Throws {@link StartupException} for a folder or a file that cannot be used. */
  public Prompts(Optional<Path> folder) {
    if (folder.isPresent() && !Files.isDirectory(folder.get())) {
      throw new StartupException("prompts-folder: " + folder.get() + " is not a folder");
    }
    for (Prompt prompt : Prompt.values()) {
      String name = prompt.name().toLowerCase(Locale.ROOT).replace('_', '-') + ".wav";
      Optional<Path> own = folder.map(path -> path.resolve(name)).filter(Files::exists);
      try (InputStream wav =
          own.isPresent()
              ? Files.newInputStream(own.get())
              : requireNonNull(Prompts.class.getResourceAsStream(name), name)) {
        clips.put(prompt, Clip.read(wav));
      } catch (IOException e) {
        throw new StartupException(
            "cannot use the prompt " + own.map(Path::toString).orElse(name) + ": " + e.getMessage(),
            e);
      }
    }
  }

  public Clip get(Prompt prompt) {
    return requireNonNull(clips.get(prompt));
  }
}
