package org.telepresence.common.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.telepresence.common.media.Codec;

/** The reference and the shipped files say what the code does. */
class ReferenceTest {
  private static final Pattern ROW =
      Pattern.compile("(?m)^\\| `([a-z-]+)` \\| ?(.*?) \\|( ✓)? \\|.*\\|$");

  private record Row(String key, String defaultText, boolean perBridge) {}

  private static String read(String path) throws IOException {
    return Files.readString(Path.of(System.getProperty("repository.root"), path));
  }

  private static Row row(Key<?> key) {
    boolean everyCodec = key.name().equals(SipKeys.CODECS.name());
    return new Row(key.name(), everyCodec ? "all" : key.defaultText(), key.perBridge());
  }

  @Test
  void listsEveryKeyWithItsDefaultAndNoOther() throws IOException {
    List<Row> documented =
        ROW.matcher(read("docs/configuration.md"))
            .results()
            .map(row -> new Row(row.group(1), row.group(2).replace("`", ""), row.group(3) != null))
            .filter(row -> !row.key().equals("transport"))
            .toList();
    assertThat(documented)
        .containsExactlyInAnyOrderElementsOf(Keys.all().stream().map(ReferenceTest::row).toList());
  }

  @Test
  void listsTheCodecsInTheirOrder() throws IOException {
    List<String> names = Codec.selectable().stream().map(Codec::configName).toList();
    assertThat(read("docs/configuration.md")).contains("`" + String.join("`, `", names) + "`");
  }

  @ParameterizedTest
  @ValueSource(strings = {"config/telepresence.cfg", "deploy/kubernetes/telepresence.cfg"})
  void aShippedFileIsValidWithItsExamplesTurnedOn(String path) throws IOException {
    SettingsReader reader = new SettingsReader();
    reader.readFile(path, read(path).replaceAll("(?m)^#(?=\\S)", "").getBytes(UTF_8));
    assertThat(reader.findings().errors()).isEmpty();
    assertThat(reader.findings().warnings()).isEmpty();
  }
}
