package org.telepresence.presentation;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import javax.imageio.ImageIO;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.bus.Command;
import org.telepresence.common.bus.Done;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.MediaBus;
import org.telepresence.common.node.Departures;
import org.telepresence.common.node.Heap;
import org.telepresence.common.node.Node;
import org.telepresence.common.presentation.PresentationBus;
import org.telepresence.common.presentation.PresentationBus.Begin;
import org.telepresence.common.presentation.PresentationBus.Chunk;
import org.telepresence.common.presentation.PresentationBus.DeckRef;
import org.telepresence.common.presentation.PresentationBus.Show;

/** A presentation service on a local bus, beside a media node that only keeps its slides. */
final class Rig implements AutoCloseable {
  private static final String NODE = "node";
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  final List<String> console = new CopyOnWriteArrayList<>();
  final List<byte[]> slides = new CopyOnWriteArrayList<>();
  private final Vertx vertx = Vertx.vertx();
  private final Bus bus = new Bus(vertx, NODE);

  Rig(Path base, Map<String, String> overrides) throws TimeoutException {
    Map<String, String> values = new HashMap<>(overrides);
    values.put("presentation-sharing-base-folder", base.toString());
    Settings settings = Settings.defaults().with(values);
    bus.serveBytes(
        MediaBus.SHOW_SLIDE,
        (bridge, jpeg) -> {
          slides.add(jpeg.getBytes());
          return Future.succeededFuture(Done.DONE);
        });
    Node node =
        new Node(
            NODE,
            vertx,
            bus,
            settings,
            new SimpleMeterRegistry(),
            console::add,
            new Departures(),
            Heap.alone(1 << 30));
    vertx.deployVerticle(new PresentationService(node)).await(60, SECONDS);
  }

  DeckRef upload(String name, byte[] bytes) {
    return upload("10", "alice", name, bytes);
  }

  DeckRef upload(String bridge, String user, String name, byte[] bytes) {
    DeckRef deck = new DeckRef(UUID.randomUUID().toString(), bridge);
    ask(PresentationBus.BEGIN, new Begin(deck, user, name, 640, 360)).await();
    Chunk chunk = new Chunk(deck.deckId(), 0);
    bus.request(NODE, PresentationBus.CHUNK, chunk, Buffer.buffer(bytes), PATIENCE).await();
    return deck;
  }

  int open(DeckRef deck) {
    return ask(PresentationBus.OPEN, deck).await().pageCount();
  }

  BufferedImage show(DeckRef deck, int page, long turn) throws IOException {
    Show show = new Show(deck.deckId(), page, turn, NODE, new MediaBus.BridgeRef("10", 1));
    ask(PresentationBus.SHOW, show).await();
    return ImageIO.read(new ByteArrayInputStream(slides.get(slides.size() - 1)));
  }

  <Q, R> Future<R> ask(Command<Q, R> command, Q request) {
    return bus.request(NODE, command, request, Buffer.buffer(), PATIENCE);
  }

  /** The running descendants of this JVM whose command line holds the text. */
  static List<ProcessHandle> children(String text) {
    return ProcessHandle.current()
        .descendants()
        .filter(child -> child.info().commandLine().orElse("").contains(text))
        .toList();
  }

  @Override
  public void close() {
    vertx.close().await();
  }
}
