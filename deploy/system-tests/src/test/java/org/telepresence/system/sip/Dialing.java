package org.telepresence.system.sip;

import io.vertx.core.json.JsonObject;
import java.util.concurrent.CompletableFuture;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Reply;

/** Dial-out through the control API, which answers only when the callee has. */
final class Dialing {
  private Dialing() {}

  static CompletableFuture<Reply> dial(Product product, String bridge, String target) {
    if (product.api("GET", "/bridges/" + bridge).status() == 404) {
      product.api("POST", "/bridges", JsonObject.of("id", bridge).encode());
    }
    String body = JsonObject.of("uri", target).encode();
    return CompletableFuture.supplyAsync(
        () -> product.api("POST", "/bridges/" + bridge + "/participants", body),
        task -> new Thread(task).start());
  }
}
