package org.telepresence.presentation;

import static org.telepresence.common.bus.Done.DONE;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Done;
import org.telepresence.common.bus.Refusal;
import org.telepresence.common.bus.Refusal.Reason;
import org.telepresence.common.config.PresentationKeys;
import org.telepresence.common.files.FileNames;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.node.Node;
import org.telepresence.common.presentation.PresentationBus.Begin;
import org.telepresence.common.presentation.PresentationBus.DeckRef;
import org.telepresence.common.presentation.PresentationBus.Opened;
import org.telepresence.common.presentation.PresentationBus.Show;
import org.telepresence.presentation.office.Conversion;
import org.telepresence.presentation.office.Office;
import org.telepresence.presentation.render.Document;
import org.telepresence.presentation.render.Renderer;
import org.telepresence.presentation.store.DeckFiles;
import org.telepresence.presentation.store.DeckStore;

/** One document, from its first uploaded byte to its removal. Used on the service's event loop. */
final class Deck {
  private static final Logger LOG = LoggerFactory.getLogger(Deck.class);
  private static final Duration SEND_TIMEOUT = Duration.ofSeconds(4);

  /** Longer than signaling waits for a client, so it only ends uploads that signaling lost. */
  private static final Duration STALL = Duration.ofMinutes(1);

  private final Begin begin;
  private final Node node;
  private final Context context;
  private final Office office;
  private final Renderer renderer;
  private final Future<DeckFiles> files;
  private final Pages pages = new Pages(this::render);
  private final List<Runnable> cancels = new ArrayList<>();

  /** Holds page 0; of a long deck, it comes before the whole. */
  private final Promise<Document> head = Promise.promise();

  private final Promise<Document> whole = Promise.promise();
  private final Future<Opened> opened = whole.future().compose(this::count);
  private Future<?> lastSend = Future.succeededFuture();
  private long lastWriteNs = System.nanoTime();
  private long turn;
  private boolean uploading = true;
  private boolean closed;

  Deck(Begin begin, Node node, Context context, DeckStore store, Office office, Renderer renderer) {
    this.begin = begin;
    this.node = node;
    this.context = context;
    this.office = office;
    this.renderer = renderer;
    this.files = onDisk(() -> store.create(begin));
  }

  DeckRef ref() {
    return begin.deck();
  }

  Future<Done> created() {
    return files.map(DONE);
  }

  boolean stalled(long nowNs) {
    return uploading && nowNs - lastWriteNs > STALL.toNanos();
  }

  Future<Done> write(long offset, Buffer bytes) {
    if (!uploading) {
      throw new Refusal(Reason.CONFLICT, "the upload has ended");
    }
    PresentationKeys.checkSize(node.settings(), offset + bytes.length());
    lastWriteNs = System.nanoTime();
    return files.compose(stored -> onDisk(() -> stored.write(offset, bytes.getBytes()))).map(DONE);
  }

  Future<Opened> open() {
    if (uploading) {
      uploading = false;
      files
          .compose(this::convert)
          .onSuccess(document -> head.tryComplete(document))
          .onFailure(failure -> head.tryFail(failure))
          .onComplete(whole);
    }
    return opened;
  }

  Future<Done> show(Show show) {
    turn = Math.max(turn, show.turn());
    checkWanted(show);
    return pages.get(show.page()).compose(jpeg -> send(show, jpeg));
  }

  Future<Done> close() {
    closed = true;
    List.copyOf(cancels).forEach(Runnable::run);
    head.future().onSuccess(renderer::forget);
    whole.future().onSuccess(renderer::forget);
    if (uploading) {
      head.fail(gone());
      whole.fail(gone());
    }
    return Future.join(lastSend, files.compose(stored -> onDisk(stored::remove)))
        .map(DONE)
        .otherwise(DONE);
  }

  private Future<Document> convert(DeckFiles stored) {
    return onDisk(() -> FileKind.of(stored.firstBytes(FileKind.BYTES_NEEDED), begin.name()))
        .compose(
            kind ->
                switch (kind) {
                  case PDF, IMAGE ->
                      Future.succeededFuture(new Document(stored.upload(), kind == FileKind.PDF));
                  case OFFICE, TEXT -> throughOffice(stored, kind == FileKind.TEXT);
                });
  }

  private Future<Document> throughOffice(DeckFiles stored, boolean plainText) {
    Path pdf = stored.scratch("pages.pdf");
    Path firstPage = stored.scratch("first.pdf");
    Runnable onFirstPage =
        () -> context.runOnContext(now -> head.tryComplete(new Document(firstPage, true)));
    String extension = plainText ? "txt" : FileKind.officeExtension(begin.name());
    return await(
            office.convert(new Conversion(stored.upload(), extension, pdf, firstPage, onFirstPage)))
        .map(new Document(pdf, true));
  }

  private Future<Opened> count(Document document) {
    return await(renderer.count(document))
        .map(
            count -> {
              if (count == 0) {
                throw new Refusal(Reason.INVALID, "the document has no pages");
              }
              PresentationKeys.checkPages(node.settings(), count);
              pages.setCount(count);
              return new Opened(count);
            });
  }

  private Future<byte[]> render(int page) {
    return (page == 0 ? head : whole)
        .future()
        .compose(document -> await(renderer.render(document, page, begin.width(), begin.height())));
  }

  private Future<Done> send(Show show, byte[] jpeg) {
    checkWanted(show);
    Future<Done> sent =
        node.bus()
            .request(
                show.mediaNode(),
                MediaBus.SHOW_SLIDE,
                show.bridge(),
                Buffer.buffer(jpeg),
                SEND_TIMEOUT);
    lastSend = sent;
    // Signaling must not take the media node's trouble for this node's, or for the document's.
    return sent.recover(
        failure ->
            Future.failedFuture(
                new Refusal(Reason.CONFLICT, "the media node: " + failure.getMessage())));
  }

  private void checkWanted(Show show) {
    if (closed || show.turn() < turn) {
      throw new Refusal(Reason.STALE, "another page is wanted by now");
    }
  }

  /** Brings a child process's job back to the event loop; closing the deck cancels it. */
  private <T> Future<T> await(CompletableFuture<T> job) {
    Runnable cancel = () -> job.cancel(false);
    cancels.add(cancel);
    if (closed) {
      cancel.run();
    }
    return Future.fromCompletionStage(job, context)
        .andThen(result -> cancels.remove(cancel))
        .recover(failure -> Future.failedFuture(closed ? gone() : failure));
  }

  /** Runs after the disk work that was asked for earlier. */
  private <T> Future<T> onDisk(Callable<T> work) {
    return context.executeBlocking(
        () -> {
          try {
            return work.call();
          } catch (IOException e) {
            LOG.error("Cannot use the presentation folder: {}", e.toString());
            throw new Refusal(Reason.FULL, "cannot store the file: " + FileNames.reasonOf(e));
          }
        });
  }

  private static Refusal gone() {
    return new Refusal(Reason.NOT_FOUND, "the presentation is closed");
  }
}
