package org.telepresence.media.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The installed {@code ffmpeg} and {@code ffprobe}, as judges and makers of media files. */
public final class FfmpegProgram {
  private FfmpegProgram() {}

  /** Runs a command whose words are split at spaces, with FILE for the file; returns its output. */
  public static String run(String line, Path file) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(line.split(" ", -1)));
    command.replaceAll(word -> word.equals("FILE") ? file.toString() : word);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** Every number that follows the label. */
  static List<Double> numbersAfter(String label, String output) {
    return Pattern.compile(Pattern.quote(label) + " ?(-?[0-9.]+)")
        .matcher(output)
        .results()
        .map(found -> Double.parseDouble(found.group(1)))
        .toList();
  }
}
