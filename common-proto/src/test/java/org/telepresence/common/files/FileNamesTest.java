package org.telepresence.common.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileNamesTest {
  @Property(seed = "1", tries = 300)
  void anyTextIsOneVisibleNameThatFits(@ForAll String text) {
    Path folder = Path.of("/base");
    String name = FileNames.safe(text);
    assertThat(folder.resolve(name).normalize()).hasParentRaw(folder);
    assertThat(name).doesNotStartWith(".");
    assertThat(name.getBytes(UTF_8).length).isBetween(1, 200);
  }

  @Test
  void escapesWhatSteersAPath() {
    assertThat(FileNames.safe("../a\\b\0%2F\n")).isEqualTo("%2E.%2Fa%5Cb%00%252F%0A");
  }

  @Test
  void keepsOtherScripts() {
    assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "the locale is not UTF-8");
    assertThat(FileNames.safe("Année 2, 日本語")).isEqualTo("Année 2, 日本語");
  }

  @Test
  void numbersANameThatIsTaken(@TempDir Path folder) throws IOException {
    assertThat(FileNames.createNew(folder, "10", ".mp4")).hasFileName("10.mp4");
    assertThat(FileNames.createNew(folder, "10", ".mp4")).hasFileName("10-2.mp4");
  }
}
