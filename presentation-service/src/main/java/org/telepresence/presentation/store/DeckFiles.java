package org.telepresence.presentation.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** One upload and its work folder, in which a link names the upload. */
public final class DeckFiles {
  private final Path base;
  private final Path work;

  DeckFiles(Path base, Path work) {
    this.base = base;
    this.work = work;
  }

  void adopt(Path upload) throws IOException {
    try {
      Files.createSymbolicLink(upload(), work.relativize(upload));
    } catch (IOException e) {
      Files.delete(upload);
      throw e;
    }
  }

  /** The upload, under a name that holds no text of the user's. */
  public Path upload() {
    return work.resolve("upload");
  }

  /** A place for a file that is removed with the deck. */
  public Path scratch(String name) {
    return work.resolve(name);
  }

  /** Returns the offset after the bytes. */
  public long write(long offset, byte[] bytes) throws IOException {
    try (FileChannel file = FileChannel.open(upload(), StandardOpenOption.WRITE)) {
      ByteBuffer rest = ByteBuffer.wrap(bytes);
      while (rest.hasRemaining()) {
        file.write(rest, offset + rest.position());
      }
    }
    return offset + bytes.length;
  }

  public byte[] firstBytes(int count) throws IOException {
    try (InputStream in = Files.newInputStream(upload())) {
      return in.readNBytes(count);
    }
  }

  /** Also removes the user's and the bridge's folder once empty. False if all was gone already. */
  public boolean remove() throws IOException {
    if (Files.isSymbolicLink(upload())) {
      Path upload = work.resolve(Files.readSymbolicLink(upload())).normalize();
      if (upload.startsWith(base)) {
        Files.deleteIfExists(upload);
        for (Path up = upload.getParent(); up != null && !up.equals(base); up = up.getParent()) {
          removeIfEmpty(up);
        }
      }
    }
    for (Path file : DeckStore.children(work)) {
      Files.deleteIfExists(file);
    }
    return Files.deleteIfExists(work);
  }

  static void removeIfEmpty(Path folder) throws IOException {
    try {
      if (!Files.isSymbolicLink(folder)) {
        Files.deleteIfExists(folder);
      }
    } catch (DirectoryNotEmptyException inUse) {
      // Somebody else's files keep it.
    }
  }
}
