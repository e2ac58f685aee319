package org.telepresence.common.config;

import java.util.Optional;

/** Settings of bridges, their placement and the control API. */
public final class BridgeKeys {
  public static final Key<Boolean> AUTO_CREATE =
      Key.global("bridge-auto-create", Values.BOOLEAN, "yes");
  public static final Key<Optional<String>> API_TOKEN =
      Key.secret("api-token", Values.TEXT.optional());
  public static final Key<Integer> MAX_PIN_FAILURES =
      Key.global("max-pin-failures", Values.integer(1, 100_000), "10");
  public static final Key<Integer> MEDIA_NODE_TIMEOUT =
      Key.global("media-node-timeout", Values.integer(2, 300), "4");

  private BridgeKeys() {}
}
