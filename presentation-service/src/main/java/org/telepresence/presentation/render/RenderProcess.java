package org.telepresence.presentation.render;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.telepresence.common.bus.Refusal;
import org.telepresence.presentation.child.Child;

/** One run of {@link RenderMain}. */
final class RenderProcess implements Child {
  private static final int MAX_REPLY_BYTES = 64 << 20;

  private final Process process;
  private final DataOutputStream requests;
  private final DataInputStream replies;

  RenderProcess() throws IOException {
    List<String> command = new ArrayList<>(LOW_PRIORITY);
    command.addAll(
        Child.java(
            RenderMain.class,
            "-Xms32m",
            "-Xmx512m",
            "-XX:+ExitOnOutOfMemoryError",
            // Standard output carries the replies.
            "-Xlog:disable",
            "-XX:+DisplayVMOutputToStderr",
            "-Djava.awt.headless=true",
            "-Dorg.apache.commons.logging.LogFactory=org.apache.commons.logging.impl.LogFactoryImpl",
            "-Dorg.apache.commons.logging.Log=org.apache.commons.logging.impl.NoOpLog"));
    process = Child.process(command).start();
    requests = new DataOutputStream(process.getOutputStream());
    replies = new DataInputStream(process.getInputStream());
  }

  @Override
  public void prepare() throws IOException {
    reply();
  }

  byte[] call(Request request) throws IOException {
    request.writeTo(requests);
    requests.flush();
    return reply();
  }

  private byte[] reply() throws IOException {
    if (!replies.readBoolean()) {
      throw new Refusal(Refusal.Reason.INVALID, replies.readUTF());
    }
    int length = replies.readInt();
    if (length < 0 || length > MAX_REPLY_BYTES) {
      throw new IOException("a reply of " + length + " bytes");
    }
    byte[] bytes = new byte[length];
    replies.readFully(bytes);
    return bytes;
  }

  @Override
  public boolean alive() {
    return process.isAlive();
  }

  @Override
  public void kill() {
    process.toHandle().destroyForcibly();
  }
}
