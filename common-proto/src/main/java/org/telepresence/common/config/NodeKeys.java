package org.telepresence.common.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Settings that every role uses: logging, health, certificates, the cluster and capacity. */
public final class NodeKeys {
  /** How much is logged. */
  public enum DebugLevel {
    DEBUG,
    INFO,
    WARN,
    ERROR,
    FATAL
  }

  public static final Key<DebugLevel> DEBUG_LEVEL =
      Key.global("debug-level", Values.choice(DebugLevel.class), "info");
  public static final Key<HostPort> OPS_ADDRESS =
      Key.global("ops-address", HostPort.BINDING, "127.0.0.1;20080");
  public static final Key<Optional<Path>> SSL_PRIVATE_KEY =
      Key.global("ssl-private-key", Values.PATH.optional(), "");
  public static final Key<Optional<Path>> SSL_PUBLIC_KEY =
      Key.global("ssl-public-key", Values.PATH.optional(), "");
  public static final Key<Optional<Path>> SSL_CA = Key.global("ssl-ca", Values.PATH.optional(), "");
  public static final Key<Path> STATE_FOLDER =
      Key.global("state-folder", Values.PATH, "./.telepresence");
  public static final Key<HostPort> CLUSTER_ADDRESS =
      Key.global("cluster-address", HostPort.BINDING, "127.0.0.1;5701");
  public static final Key<Integer> CLUSTER_BUS_PORT =
      Key.global("cluster-bus-port", Values.integer(0, 65535), "0");
  public static final Key<List<HostPort>> CLUSTER_MEMBERS =
      Key.global("cluster-members", Values.list(HostPort.PEER, 0), "");
  public static final Key<Optional<String>> CLUSTER_DNS =
      Key.global("cluster-dns", HostPort.HOST.optional(), "");
  public static final Key<Optional<String>> CLUSTER_SECRET =
      Key.secret("cluster-secret", Values.TEXT.optional());
  public static final Key<Double> MEDIA_MAX_LOAD =
      Key.global("media-max-load", Values.decimal(0, 1), "0.85");
  public static final Key<Integer> MEDIA_MAX_CALLS =
      Key.global("media-max-calls", Values.integer(0, 1_000_000), "0");

  private NodeKeys() {}
}
