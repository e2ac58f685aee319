package org.telepresence.presentation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FileKindTest {
  @Property(seed = "1", tries = 200)
  void takesAnyBytes(@ForAll byte[] data) {
    FileKindFuzz.fuzzerTestOneInput(data);
  }

  @Test
  void contentCountsBeforeTheName() {
    assertThat(kind("junk\n%PDF-1.4", "a.ppt")).isEqualTo(FileKind.PDF);
    assertThat(kind("PK\3\4 holds %PDF-1.4", "a.pdf")).isEqualTo(FileKind.OFFICE);
    assertThat(kind("BMW sales, see %PDF-", "a.TXT")).isEqualTo(FileKind.TEXT);
    assertThat(FileKind.officeExtension("a.html")).isEqualTo("bin");
  }

  private static FileKind kind(String start, String name) {
    return FileKind.of(start.getBytes(ISO_8859_1), name);
  }
}
