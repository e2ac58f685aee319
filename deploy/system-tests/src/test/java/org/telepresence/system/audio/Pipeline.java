package org.telepresence.system.audio;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.telepresence.system.av.Recording;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;

/** One GStreamer process that is the media of many calls. */
final class Pipeline implements AutoCloseable {
  private static final String RAW = "audio/x-raw,format=S16LE,rate=8000,channels=1";
  private static final String FILE = "filesink async=false buffer-mode=unbuffered location=";

  private final Path folder = Folders.temporary("heard");
  private final List<String> branches = new ArrayList<>();
  private final List<PipelineLeg> legs = new ArrayList<>();
  private final List<Program> programs = new ArrayList<>();

  PipelineLeg call(Product product, String bridge, Format format) {
    PipelineLeg leg = new PipelineLeg(product, bridge, format);
    legs.add(leg);
    return leg;
  }

  /** Sends a tone at -14 dB. */
  void hum(PipelineLeg leg, int hertz) {
    String tone = "audiotestsrc is-live=true volume=0.2 samplesperbuffer=160 freq=" + hertz;
    branch(tone, RAW, "audioresample", leg.format.encode(), leg.sink());
  }

  /** Sends the frames that another call receives. */
  void relay(PipelineLeg from, PipelineLeg to) {
    branch(from.source(), to.sink());
  }

  /** Decodes what a call receives. iLBC's frames go on to the ffmpeg program, as an iLBC file. */
  void listen(PipelineLeg leg) {
    String name = leg.format.name();
    Io.run(() -> Files.createFile(folder.resolve(name)));
    if (!leg.format.decode().isEmpty()) {
      branch(leg.source(), leg.format.decode(), "audioconvert", "audioresample", RAW, FILE + name);
      return;
    }
    Io.run(() -> Files.createFile(folder.resolve(name + ".frames")));
    branch(leg.source(), FILE + name + ".frames");
    String decode =
        "(echo \"#!iLBC$2\"; tail -f -s 0.05 -c +1 $1.frames) | ffmpeg -v error -y -probesize 32 -f ilbc -i - -flush_packets 1 -f s16le $1";
    run(List.of("sh", "-c", decode, "sh", name, leg.format.fmtp().replace("mode=", "")));
  }

  void start() {
    run(List.of(("gst-launch-1.0 " + String.join(" ", branches)).split(" ", -1)))
        .awaitLog("PLAYING");
  }

  Recording heard(Format format) {
    return Recording.ofPcm(
        Io.get(() -> Files.readAllBytes(folder.resolve(format.name()))), 8000, 1);
  }

  @Override
  public void close() {
    programs.forEach(Program::close);
    legs.forEach(PipelineLeg::close);
  }

  private void branch(String... elements) {
    branches.add(String.join(" ! ", elements));
  }

  private Program run(List<String> command) {
    Program program = Program.start(folder, Map.of(), command);
    programs.add(program);
    return program;
  }
}
