package org.telepresence.presentation.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.files.FileNames;
import org.telepresence.common.presentation.PresentationBus.Begin;

/**
 * The base folder. An upload lies at {@code <bridge>/<user>/<name>}, and what is made from it in
 * {@code .work/<node>/<deck>/}. A running node holds a lock in its work folder, so the next node to
 * start can tell a killed node's files from those of a neighbour. One thread at a time.
 */
public final class DeckStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DeckStore.class);
  private static final String LOCK = ".lock";

  private final Path base;
  private final Path allWork;
  private final Path ownWork;
  private @Nullable FileChannel lock;

  public DeckStore(Path base, String nodeId) {
    this.base = base.toAbsolutePath().normalize();
    this.allWork = this.base.resolve(".work");
    this.ownWork = allWork.resolve(FileNames.safe(nodeId));
  }

  /** Creates an empty upload, which never replaces a file. */
  public DeckFiles create(Begin begin) throws IOException {
    Path work = Files.createDirectories(ownWork.resolve(FileNames.safe(begin.deck().deckId())));
    if (lock == null) {
      FileChannel channel = FileChannel.open(ownWork.resolve(LOCK), CREATE, WRITE);
      channel.lock();
      lock = channel;
    }
    Path folder =
        base.resolve(FileNames.safe(begin.deck().bridgeId())).resolve(FileNames.safe(begin.user()));
    String name = begin.name();
    String stem = name.replaceFirst("(?<=.)\\.\\w{1,8}\\z", "");
    DeckFiles files = new DeckFiles(base, work);
    try {
      files.adopt(FileNames.createNew(folder, stem, name.substring(stem.length())));
    } catch (IOException e) {
      files.remove();
      throw e;
    }
    return files;
  }

  /** Removes the decks of nodes that were killed, and returns how many such nodes there were. */
  public int removeLeftovers() {
    int removed = 0;
    try {
      for (Path nodeWork : children(allWork)) {
        if (unlocked(nodeWork.resolve(LOCK))) {
          removeWork(nodeWork);
          removed++;
        }
      }
    } catch (IOException e) {
      LOG.warn("Cannot remove old presentations: {}", e.toString());
    }
    return removed;
  }

  @Override
  public void close() throws IOException {
    if (lock != null) {
      removeWork(ownWork);
      lock.close();
      lock = null;
    }
  }

  private static boolean unlocked(Path lockFile) throws IOException {
    if (!Files.exists(lockFile)) {
      return false;
    }
    try (FileChannel channel = FileChannel.open(lockFile, WRITE)) {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  private void removeWork(Path nodeWork) throws IOException {
    for (Path deckWork : children(nodeWork)) {
      if (Files.isDirectory(deckWork)) {
        new DeckFiles(base, deckWork).remove();
      }
    }
    Files.deleteIfExists(nodeWork.resolve(LOCK));
    DeckFiles.removeIfEmpty(nodeWork);
    DeckFiles.removeIfEmpty(allWork);
  }

  static List<Path> children(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> children = Files.list(folder)) {
      return children.toList();
    }
  }
}
