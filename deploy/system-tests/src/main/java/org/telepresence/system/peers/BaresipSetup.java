package org.telepresence.system.peers;

import java.awt.Color;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.telepresence.system.av.Picture;
import org.telepresence.system.av.TestCard;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Program;

/** What kind of {@link Baresip} to start. At first: 440 Hz, no video, no registration. */
public final class BaresipSetup {
  private final String user;
  private final Path folder = Folders.temporary("baresip");
  private final Map<String, String> settings = new LinkedHashMap<>();
  private final List<String> modules = new ArrayList<>();
  private String server = Ports.LOOPBACK;
  private String parameters = "";

  BaresipSetup(String user) {
    this.user = user;
    tone(440);
  }

  public BaresipSetup tone(int hz) {
    return set("audio_source", "ausine," + hz);
  }

  /** Loads modules such as opus, g722 or srtp. Codecs are offered in this order, then G.711. */
  public BaresipSetup modules(String... names) {
    modules.addAll(List.of(names));
    return this;
  }

  /** Sends a still {@link TestCard}; a video codec (vp8 or avcodec) must be among the modules. */
  public BaresipSetup video(Color color) {
    Path card = folder.resolve("card.png");
    Path clip = folder.resolve("card.y4m");
    new Picture(new TestCard(color).paint(0, 0)).save(card);
    Program.run(
        "ffmpeg",
        "-v",
        "error",
        "-loop",
        "1",
        "-framerate",
        "15",
        "-i",
        card.toString(),
        "-frames:v",
        "30",
        "-pix_fmt",
        "yuv420p",
        clip.toString());
    return modules("avformat", "fakevideo", "snapshot")
        .set("video_source", "avformat," + clip)
        .set("video_display", "fakevideo,nil")
        .set("video_size", "320x240")
        .set("video_fps", "15");
  }

  /** Sets a line of baresip's own configuration file. */
  public BaresipSetup set(String name, String value) {
    settings.put(name, value);
    return this;
  }

  /** Adds account parameters, such as {@code ";mediaenc=dtls_srtp"} or {@code ";auth_pass=x"}. */
  public BaresipSetup account(String more) {
    parameters += more;
    return this;
  }

  /** Registers at a loopback port over udp, tcp or tls. */
  public BaresipSetup register(int port, String transport) {
    server = Ports.LOOPBACK + ":" + port + ";transport=" + transport;
    return account(";regint=600");
  }

  /** Starts it; it takes incoming calls by itself. */
  public Baresip start() {
    int sipPort = Ports.free();
    int controlPort = Ports.free();
    int rtpPort = Ports.block(40);
    List<String> lines = new ArrayList<>();
    settings.forEach((name, value) -> lines.add(name + " " + value));
    lines.add(
        """
        net_interface 127.0.0.1
        sip_listen 127.0.0.1:%d
        ctrl_tcp_listen 127.0.0.1:%d
        rtp_ports %d-%d
        snd_path %s
        audio_player aubridge,nil
        audio_alert aubridge,nil
        ausrc_srate 48000
        ausrc_channels 2
        module_path /usr/lib/baresip/modules"""
            .formatted(sipPort, controlPort, rtpPort, rtpPort + 39, folder));
    modules.forEach(name -> lines.add("module " + name + ".so"));
    List.of("g711", "ausine", "aubridge", "sndfile")
        .forEach(name -> lines.add("module " + name + ".so"));
    List.of("account", "menu", "ctrl_tcp").forEach(name -> lines.add("module_app " + name + ".so"));
    String registration = parameters.contains("regint=") ? "" : ";regint=0";
    String account =
        "<sip:" + user + "@" + server + ">" + parameters + registration + ";answermode=auto\n";
    Io.run(() -> Files.write(folder.resolve("config"), lines));
    Io.run(() -> Files.writeString(folder.resolve("accounts"), account));
    Program program =
        Program.start(folder, Map.of(), List.of("baresip", "-4", "-f", folder.toString()));
    return new Baresip(program, "sip:" + user + "@" + Ports.LOOPBACK + ":" + sipPort, controlPort);
  }
}
