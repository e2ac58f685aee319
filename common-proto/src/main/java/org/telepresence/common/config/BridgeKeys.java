package org.telepresence.common.config;

import java.util.Optional;

/** Settings of bridges, their placement and the control API. */
public final class BridgeKeys {
  public static final Key<Boolean> AUTO_CREATE =
      Key.global("bridge-auto-create", Values.BOOLEAN, "yes");
  public static final Key<Optional<String>> API_TOKEN =
      Key.secret("api-token", Values.TEXT.optional());

  private BridgeKeys() {}
}
