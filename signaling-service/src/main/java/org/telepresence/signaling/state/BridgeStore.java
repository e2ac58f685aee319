package org.telepresence.signaling.state;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.shareddata.AsyncMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Topic;
import org.telepresence.common.node.Node;
import org.telepresence.signaling.seat.Rejection;

/**
 * The bridge records: a shared map that is changed by compare-and-set, and this node's copy of it.
 *
 * <p>All reads and writes of one bridge go through one queue, so the copy never steps back in time,
 * and a burst of changes costs one write. A bridge that is idle and undefined has no entry.
 */
public final class BridgeStore {
  private static final Logger LOG = LoggerFactory.getLogger(BridgeStore.class);
  private static final Topic<Changed> CHANGES = new Topic<>("signaling.changes", Changed.class);
  private static final int MAX_ATTEMPTS = 100;
  private static final int TIMEOUT_SECONDS = 20;

  /** Is told of each change to this node's copy. */
  public interface Listener {
    /** {@code ownWrite} is true on exactly one node: the one that made the change. */
    void onChange(BridgeRecord before, BridgeRecord after, boolean ownWrite);
  }

  record Changed(String writer, String bridgeId) {}

  private record Edit(@Nullable Consumer<Draft> change, Promise<BridgeRecord> result) {}

  private final Node node;
  private final Catalog catalog;
  private final Map<String, Stored> copy = new HashMap<>();
  private final Map<String, List<Edit>> queues = new HashMap<>();
  private final List<Listener> listeners = new ArrayList<>();
  private final Promise<AsyncMap<String, String>> shared = Promise.promise();

  public BridgeStore(Node node, Catalog catalog) {
    this.node = node;
    this.catalog = catalog;
  }

  public Future<Void> start() {
    node.vertx()
        .sharedData()
        .<String, String>getAsyncMap("telepresence.bridges")
        .onComplete(shared);
    return node.bus().subscribe(CHANGES, this::onChanged).completion().compose(ready -> resync());
  }

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  /** This node's copy, which may lag another node's write by a bus message. */
  public BridgeRecord get(String id) {
    Stored stored = copy.get(id);
    return stored != null ? stored.bridge() : catalog.idle(id, null);
  }

  /** This node's copy of every record, lobbies too. */
  public List<BridgeRecord> all() {
    return copy.values().stream().map(Stored::bridge).toList();
  }

  /** Looks for a participant in every bridge but the lobbies. */
  public Optional<Attendee> find(String participantId) {
    for (Stored stored : copy.values()) {
      Member member = stored.bridge().members().get(participantId);
      if (member != null && !stored.bridge().lobby()) {
        return Optional.of(new Attendee(stored.bridge(), member));
      }
    }
    return Optional.empty();
  }

  /** The record as the cluster has it now. */
  public Future<BridgeRecord> read(String id) {
    return enqueue(id, null);
  }

  /**
   * Changes a record atomically. Listeners have been told when the result completes.
   *
   * @param change runs again if another node wrote first; what it throws fails the result and
   *     leaves the record as it was
   */
  public Future<BridgeRecord> edit(String id, Consumer<Draft> change) {
    return enqueue(id, change);
  }

  /** Brings the whole copy up to date, in case word of a change was lost. */
  public Future<Void> resync() {
    return shared
        .future()
        .compose(AsyncMap::entries)
        .timeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .compose(
            entries -> {
              Set<String> ids = new HashSet<>(entries.keySet());
              ids.addAll(copy.keySet());
              ids.removeIf(id -> holds(id, entries.get(id)));
              return Future.all(ids.stream().map(this::read).toList()).mapEmpty();
            });
  }

  private void onChanged(Changed changed) {
    if (!changed.writer().equals(node.id())) {
      read(changed.bridgeId());
    }
  }

  private Future<BridgeRecord> enqueue(String id, @Nullable Consumer<Draft> change) {
    Edit edit = new Edit(change, Promise.promise());
    if (!queues.containsKey(id)) {
      node.vertx().runOnContext(later -> flush(id));
    }
    queues.computeIfAbsent(id, key -> new ArrayList<>()).add(edit);
    return edit.result().future();
  }

  /** A bridge has a queue for as long as a batch of its edits is waiting or under way. */
  private void flush(String id) {
    List<Edit> batch = queues.remove(id);
    if (batch == null || batch.isEmpty()) {
      return;
    }
    queues.put(id, new ArrayList<>());
    shared
        .future()
        .compose(map -> attempt(map, id, batch, 1))
        .onComplete(
            outcome -> {
              node.vertx().runOnContext(later -> flush(id));
              if (outcome.succeeded()) {
                batch.forEach(edit -> guarded(() -> edit.result().complete(outcome.result())));
              } else {
                LOG.warn("Cannot reach the bridge records: {}", outcome.cause().toString());
                Rejection unavailable = new Rejection(503, "Cluster Unavailable");
                batch.forEach(edit -> guarded(() -> edit.result().fail(unavailable)));
              }
            });
  }

  private Future<BridgeRecord> attempt(
      AsyncMap<String, String> map, String id, List<Edit> batch, int attempt) {
    return map.get(id)
        .timeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .compose(
            text -> {
              if (!holds(id, text)) {
                observe(id, text == null ? null : Stored.decode(text, copy.get(id)), false);
              }
              BridgeRecord before = get(id);
              BridgeRecord after = apply(batch, before);
              if (after.equals(before)) {
                return Future.succeededFuture(before);
              }
              Stored next =
                  after.equals(catalog.idle(id, null)) ? null : Stored.encode(after, copy.get(id));
              return swap(map, id, text, next)
                  .timeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                  .compose(
                      won -> {
                        if (!won) {
                          return attempt < MAX_ATTEMPTS
                              ? attempt(map, id, batch, attempt + 1)
                              : Future.failedFuture("too many writers");
                        }
                        node.bus().publish(CHANGES, new Changed(node.id(), id));
                        observe(id, next, true);
                        return Future.succeededFuture(after);
                      });
            });
  }

  private BridgeRecord apply(List<Edit> batch, BridgeRecord before) {
    BridgeRecord bridge = before;
    for (Iterator<Edit> edits = batch.iterator(); edits.hasNext(); ) {
      Edit edit = edits.next();
      Consumer<Draft> change = edit.change();
      if (change == null) {
        continue;
      }
      try {
        Draft draft = new Draft(bridge);
        change.accept(draft);
        bridge = draft.finish(catalog);
      } catch (RuntimeException refused) {
        edits.remove();
        guarded(() -> edit.result().fail(refused));
      }
    }
    return bridge;
  }

  private static Future<Boolean> swap(
      AsyncMap<String, String> map, String id, @Nullable String expected, @Nullable Stored next) {
    if (next == null) {
      return expected == null ? Future.succeededFuture(true) : map.removeIfPresent(id, expected);
    }
    return expected == null
        ? map.putIfAbsent(id, next.text()).map(other -> other == null)
        : map.replaceIfPresent(id, expected, next.text());
  }

  private boolean holds(String id, @Nullable String text) {
    Stored stored = copy.get(id);
    return stored == null ? text == null : stored.text().equals(text);
  }

  private void observe(String id, @Nullable Stored stored, boolean ownWrite) {
    BridgeRecord before = get(id);
    if (stored == null) {
      copy.remove(id);
    } else {
      copy.put(id, stored);
    }
    BridgeRecord after = get(id);
    listeners.forEach(listener -> guarded(() -> listener.onChange(before, after, ownWrite)));
  }

  /** A bug in what one caller does with a record must not keep it from the others. */
  private static void guarded(Runnable callback) {
    try {
      callback.run();
    } catch (RuntimeException bug) {
      LOG.error("A reader of the bridge records failed", bug);
    }
  }
}
