package org.telepresence.media;

import io.vertx.core.Context;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.node.Node;
import org.telepresence.common.node.Service;
import org.telepresence.media.node.Engines;
import org.telepresence.media.node.MediaNode;

/** Starts and stops the media role. */
public final class MediaService implements Service {
  private final Node node;
  private volatile @Nullable MediaNode running;

  public MediaService(Node node) {
    this.node = node;
  }

  @Override
  public Future<?> deploy(Context context) {
    return Engines.start(node)
        .map(engines -> new MediaNode(node, context, engines))
        .compose(media -> media.start().onSuccess(started -> running = media));
  }

  @Override
  public boolean ready() {
    return running != null && running.takesWork();
  }

  @Override
  public Future<?> drain() {
    return running == null ? Future.succeededFuture() : running.drain();
  }

  @Override
  public Future<?> undeploy(Context context) {
    return running == null ? Future.succeededFuture() : running.stop();
  }
}
