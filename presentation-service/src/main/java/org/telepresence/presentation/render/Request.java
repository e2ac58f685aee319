package org.telepresence.presentation.render;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Path;

/**
 * What the service writes to the renderer's standard input. The reply is a boolean: after true, a
 * length and that many bytes; after false, the reason as UTF.
 */
record Request(Action action, Document document, int page, int width, int height) {
  enum Action {
    /** Replies with the page count, as four bytes. */
    COUNT,
    /** Replies with a JPEG. */
    RENDER,
    /** Closes the file, and replies with no bytes. */
    FORGET
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeUTF(action.name());
    out.writeUTF(document.file().toString());
    out.writeBoolean(document.pdf());
    out.writeInt(page);
    out.writeInt(width);
    out.writeInt(height);
  }

  static Request readFrom(DataInput in) throws IOException {
    return new Request(
        Action.valueOf(in.readUTF()),
        new Document(Path.of(in.readUTF()), in.readBoolean()),
        in.readInt(),
        in.readInt(),
        in.readInt());
  }
}
