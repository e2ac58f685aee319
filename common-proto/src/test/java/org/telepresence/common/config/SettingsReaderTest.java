package org.telepresence.common.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.Codec;

class SettingsReaderTest {
  private static String legacy() throws IOException {
    try (InputStream in = SettingsReaderTest.class.getResourceAsStream("/legacy.cfg")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static SettingsReader read(byte[] bytes) {
    SettingsReader reader = new SettingsReader();
    reader.readFile("t.cfg", bytes);
    return reader;
  }

  private static SettingsReader read(String text) {
    return read(text.getBytes(UTF_8));
  }

  private static String printed(SettingsReader reader) {
    assertThat(reader.findings().errors()).isEmpty();
    return SettingsPrinter.print(reader.settings());
  }

  @Test
  void readsADoubangoFileWithoutAWarning() throws IOException {
    SettingsReader reader = read(legacy());
    Settings settings = reader.settings();

    assertThat(reader.findings().errors()).isEmpty();
    assertThat(reader.findings().warnings()).isEmpty();
    assertThat(settings.transports())
        .hasSize(5)
        .contains(new Transport(Transport.Protocol.WS, "127.0.0.1", 20060, 4));
    assertThat(settings.get(SipKeys.CODECS)).startsWith(Codec.PCMA, Codec.PCMU, Codec.OPUS);
    assertThat(settings.get(VideoKeys.SIZE)).isEqualTo(new VideoSize(640, 480));
    assertThat(settings.get(VideoKeys.SPEAKER_ASPECT).fills()).isTrue();
    assertThat(settings.get(VideoKeys.COPYRIGHT_TEXT)).contains("Société Exemple");
    assertThat(settings.get(NetworkKeys.STUN_SERVER))
        .contains(new StunServer("127.0.0.1", 3478, "", ""));
    assertThat(settings.bridges().get("10061").pin()).isEqualTo("0000");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "windows-1252, false"
  })
  void anyEncodingGivesTheSameSettings(String charset, boolean mark) throws IOException {
    byte[] saved = ((mark ? "\uFEFF" : "") + legacy()).getBytes(Charset.forName(charset));
    assertThat(printed(read(saved))).isEqualTo(printed(read(legacy())));
  }

  @Test
  void anyHabitOfTypingGivesTheSameSettings() throws IOException {
    List<UnaryOperator<String>> habits =
        List.of(
            text -> text.replace("\n", "\r\n"),
            text -> text.replace("\n", "\r"),
            text -> text.replace(" = ", "\t=\t").replace("\n", " \u00a0\n\t"),
            text -> text.replace(";", " ; "),
            text -> text.replace("= yes", "= TRUE").replace("= no", "= False"),
            text -> text.replaceAll("(?m)^([\\w-]+) ?= ?([^#\n]*[^#\n ])", "$1 = \"$2\""),
            text -> text.replace("Société Exemple", "“Société Exemple”"),
            text -> text.replace("pcma;pcmu", "PCMA;PCMU").replace("video-fps", "VIDEO-Fps"));
    for (UnaryOperator<String> habit : habits) {
      assertThat(habit.apply(legacy())).isNotEqualTo(legacy());
      assertThat(printed(read(habit.apply(legacy())))).isEqualTo(printed(read(legacy())));
    }
  }

  @Test
  void quotesKeepAHashAndWhatIsPrintedReadsBack() {
    SettingsReader reader = read("overlay-copyright-text = \"Room #1 \" # comment");
    assertThat(reader.settings().get(VideoKeys.COPYRIGHT_TEXT)).contains("Room #1 ");
    assertThat(printed(read(printed(reader)))).isEqualTo(printed(reader));
  }

  @Test
  void everyBadValueIsNamedWithItsLineAndWhatIsAllowed() {
    assertThat(read("[global]\nvideo-fps = 0\naudio-volume = 0,5\nrecord\n").findings().errors())
        .containsExactlyInAnyOrder(
            "t.cfg:2: bad video-fps '0': expected a whole number from 1 to 120",
            "t.cfg:3: bad audio-volume '0,5': expected a number from 0.0 to 1.0, written with a"
                + " point",
            "t.cfg:4: expected [section] or key = value");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "audio-volume = NaN",
        "video-mixed-size = 641x480",
        "video-speaker-par = 0:1",
        "codecs = opus;mp3",
        "codecs =",
        "rtp-port-range = 400;300",
        "transport = sctp;*;5060",
        "transport = udp;*;70000",
        "transport = udp;*;5060;5",
        "cluster-members = host",
        "record-folder ="
      })
  void refuses(String line) {
    assertThat(read(line).findings().errors()).singleElement().asString().contains("t.cfg:1: bad");
  }

  @Test
  void anUnknownGlobalKeyIsAWarningThatNamesTheNearest() {
    Findings findings = read("[global]\nvideo-fsp = 30").findings();
    assertThat(findings.errors()).isEmpty();
    assertThat(findings.warnings())
        .containsExactly("t.cfg:2: unknown key video-fsp; the nearest is video-fps");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[bridge]\nid=1\npincode=4321",
        "[brigde]\nid=1\npin-code=4321",
        "[global]\npin-code=4321",
        "[bridge]\npin-code=4321",
        "[bridge]\nid=1\npin-code 4321",
        "[bridge]\nid=1\nid=2\npin-code=4321",
        "[bridge]\nid=1\npin-code=4321\n[bridge]\nid=1",
        "[bridge]\nid=1\npin-code=4321\nmoderator-pin=4321",
        "[bridge]\nid=1\napi-token=4321",
        "[user]\nname=a\npasword=4321"
      })
  void whatCouldDropAPinIsAnErrorThatDoesNotShowIt(String text) {
    assertThat(read(text).findings().errors()).isNotEmpty().noneMatch(e -> e.contains("4321"));
  }

  @Test
  void theCommandLineBeatsTheEnvironmentWhichBeatsTheFile() {
    SettingsReader reader = read("video-fps=10\naudio-ptime=10\ntransport=tcp;*;1\nrecord=yes");
    reader.readEnvironment(
        Map.of(
            "TELEPRESENCE_VIDEO_FPS", "20",
            "TELEPRESENCE_AUDIO_PTIME", "30",
            "TELEPRESENCE_TRANSPORT", "udp;*;5060, http;[::1];*"));
    reader.readAssignments(List.of("Video-FPS=25"));
    Settings settings = reader.settings();

    assertThat(settings.get(VideoKeys.FPS)).isEqualTo(25);
    assertThat(settings.get(AudioKeys.PTIME)).isEqualTo(30);
    assertThat(settings.get(RecordKeys.RECORD)).isTrue();
    assertThat(settings.transports())
        .containsExactly(
            new Transport(Transport.Protocol.UDP, "*", 5060, 0),
            new Transport(Transport.Protocol.HTTP, "::1", 0, 0));
  }

  @Test
  void aBridgeOverridesOnlyItself() {
    Settings settings = read("[bridge]\nid=Sales\nvideo-fps=5\n[global]\nvideo-fps=25").settings();
    assertThat(settings.get(VideoKeys.FPS)).isEqualTo(25);
    assertThat(settings.with(settings.bridges().get("Sales").overrides()).get(VideoKeys.FPS))
        .isEqualTo(5);
  }

  @Test
  void secretsAreMasked() {
    String text =
        """
        api-token = s3cret
        cluster-secret = s3cret
        stun-server = 127.0.0.1;3478;me;s3cret
        [bridge]
        id = 1
        pin-code = s3cret
        moderator-pin = s3cret2
        [user]
        name = a
        password = s3cret
        """;
    assertThat(printed(read(text))).doesNotContain("s3cret").contains("127.0.0.1;3478;me;****");
  }

  @Test
  void theUploadBandwidthFollowsSizeRateAndMotion() {
    assertThat(VideoKeys.uploadKbps(read("video-mixed-size=720p").settings())).isEqualTo(1890);
    assertThat(VideoKeys.uploadKbps(read("video-max-upload-bandwidth=500").settings()))
        .isEqualTo(500);
  }

  @Provide
  Arbitrary<String> files() {
    Arbitrary<String> key = Arbitraries.of(Keys.all().stream().map(Key::name).toList());
    Arbitrary<String> value = Arbitraries.strings().withChars("01x:;*[]\"'#.-f \0é").ofMaxLength(9);
    Arbitrary<String> line =
        Arbitraries.oneOf(
            Combinators.combine(key, value).as((k, v) -> k.toUpperCase(Locale.ROOT) + "=" + v),
            Arbitraries.of("[bridge]\nid=1", "[user]", "[global]"),
            Arbitraries.strings().ofMaxLength(20));
    return line.list().ofMaxSize(12).map(lines -> String.join("\n", lines));
  }

  @Property(tries = 300, seed = "1")
  void anyFileGivesSettingsOrOneLineFaults(@ForAll("files") String file) {
    SettingsFuzz.fuzzerTestOneInput(file.getBytes(UTF_8));
  }
}
