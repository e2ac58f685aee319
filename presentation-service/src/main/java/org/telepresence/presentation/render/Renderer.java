package org.telepresence.presentation.render;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.telepresence.presentation.child.Supervisor;
import org.telepresence.presentation.render.Request.Action;

/** The service's side of the page renderer. Thread-safe; its futures fail with a refusal. */
public final class Renderer implements AutoCloseable {
  /** Other bridges' pages wait behind an endless one, so a page has less time than a deck. */
  private static final Duration PAGE_LIMIT = Duration.ofSeconds(30);

  private final Supervisor<RenderProcess> supervisor =
      new Supervisor<>("The page renderer", RenderProcess::new);
  private final Duration limit;

  public Renderer(Duration documentLimit) {
    this.limit = documentLimit.compareTo(PAGE_LIMIT) < 0 ? documentLimit : PAGE_LIMIT;
  }

  public void start() {
    supervisor.start();
  }

  public CompletableFuture<Integer> count(Document document) {
    Request request = new Request(Action.COUNT, document, 0, 0, 0);
    return supervisor.submit(limit, child -> ByteBuffer.wrap(child.call(request)).getInt());
  }

  /** A JPEG of the page, as large as fits the size without changing its shape. */
  public CompletableFuture<byte[]> render(Document document, int page, int width, int height) {
    Request request = new Request(Action.RENDER, document, page, width, height);
    return supervisor.submit(limit, child -> child.call(request));
  }

  /** Lets go of the file, so that removing it frees the disk. */
  public void forget(Document document) {
    Request request = new Request(Action.FORGET, document, 0, 0, 0);
    var unused = supervisor.submit(limit, child -> child.call(request));
  }

  @Override
  public void close() {
    supervisor.close();
  }
}
