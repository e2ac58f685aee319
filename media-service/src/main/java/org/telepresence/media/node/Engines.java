package org.telepresence.media.node;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.EnumSet;
import java.util.Set;
import org.telepresence.common.media.Codec;
import org.telepresence.common.node.Node;
import org.telepresence.media.audio.AudioEngine;
import org.telepresence.media.transport.MediaNetwork;
import org.telepresence.media.video.VideoEngine;

/** The three parts of a media node that own threads. */
public record Engines(MediaNetwork network, AudioEngine audio, VideoEngine video) {

  /** Starts them side by side, since each waits for native libraries. */
  public static Future<Engines> start(Node node) {
    Vertx vertx = node.vertx();
    Future<MediaNetwork> network =
        vertx.executeBlocking(
            () ->
                new MediaNetwork(
                    node.settings(),
                    node.heap(),
                    node.controlPorts(),
                    node.metrics(),
                    node.console()),
            false);
    Future<AudioEngine> audio =
        vertx.executeBlocking(
            () -> new AudioEngine(node.settings(), node.metrics(), node.console()), false);
    Future<VideoEngine> video =
        vertx.executeBlocking(
            () -> new VideoEngine(node.settings(), node.heap(), node.metrics(), node.console()),
            false);
    return Future.join(network, audio, video)
        .map(all -> new Engines(network.result(), audio.result(), video.result()));
  }

  Set<Codec> codecs() {
    Set<Codec> codecs = EnumSet.noneOf(Codec.class);
    codecs.addAll(audio.codecs());
    codecs.addAll(video.codecs());
    return codecs;
  }

  /** Blocks until their threads have ended. */
  void close() {
    video.close();
    audio.close();
    network.close();
  }
}
