package org.telepresence.presentation.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.telepresence.common.presentation.PresentationBus.Begin;
import org.telepresence.common.presentation.PresentationBus.DeckRef;

class DeckStoreTest {
  private static final Begin BEGIN = new Begin(new DeckRef("deck", "10"), "bob", "a.ppt", 64, 64);
  @TempDir Path base;

  @Test
  void aFileThatWasThereIsNeitherReplacedNorRemoved() throws IOException {
    Path old = Files.createDirectories(base.resolve("10/bob")).resolve("a.ppt");
    Files.writeString(old, "old");
    try (DeckStore store = new DeckStore(base, "node")) {
      store.create(BEGIN).write(0, new byte[] {'n'});
      assertThat(base.resolve("10/bob/a-2.ppt")).hasContent("n");
    }
    assertThat(base.resolve("10/bob/a-2.ppt")).doesNotExist();
    assertThat(old).hasContent("old");
  }

  @Test
  void onlyADeadNodesFilesAreLeftovers() throws IOException {
    try (DeckStore running = new DeckStore(base, "first");
        DeckStore starting = new DeckStore(base, "second")) {
      running.create(BEGIN);
      assertThat(starting.removeLeftovers()).isZero();
      assertThat(base.resolve("10/bob/a.ppt")).exists();

      // A killed node leaves the same file, without the lock on it.
      Path lock = base.resolve(".work/first/.lock");
      Files.delete(lock);
      Files.createFile(lock);
      assertThat(starting.removeLeftovers()).isEqualTo(1);
      assertThat(base).isEmptyDirectory();
    }
  }
}
