package org.telepresence.signaling.api;

import io.vertx.ext.web.RoutingContext;
import java.util.Locale;
import java.util.Optional;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Secrets;

/** Checks bearer tokens: the operator's opens everything, a participant's only their own call. */
final class Access {
  private static final String SCHEME = "bearer ";
  private static final String PARTICIPANT = "telepresence.participant";

  private final Optional<String> operatorToken;
  private final Secrets secrets;
  private final BridgeStore store;

  Access(Optional<String> operatorToken, Secrets secrets, BridgeStore store) {
    this.operatorToken = operatorToken;
    this.secrets = secrets;
    this.store = store;
  }

  /** Runs before every route, and before any body is read. */
  void authenticate(RoutingContext context) {
    if (operatorToken.isEmpty()) {
      throw new Rejection(401, "The API is off: set api-token");
    }
    String header = Optional.ofNullable(context.request().getHeader("Authorization")).orElse("");
    String token =
        header.toLowerCase(Locale.ROOT).startsWith(SCHEME)
            ? header.substring(SCHEME.length()).strip()
            : "";
    if (!Secrets.same(token, operatorToken.get())) {
      String participantId =
          secrets
              .participantOf(token)
              .filter(id -> store.find(id).isPresent())
              .orElseThrow(() -> new Rejection(401, "Missing or wrong bearer token"));
      context.put(PARTICIPANT, participantId);
    }
    context.next();
  }

  static boolean isOperator(RoutingContext context) {
    return context.get(PARTICIPANT) == null;
  }

  /** Lets a participant through only to a route that names them. */
  static void authorize(RoutingContext context) {
    String participantId = context.get(PARTICIPANT);
    if (participantId != null && !participantId.equals(context.pathParam("participant"))) {
      throw new Rejection(403, "A participant's token reaches only their own call");
    }
  }
}
