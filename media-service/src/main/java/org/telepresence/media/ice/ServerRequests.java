package org.telepresence.media.ice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Consumer;
import java.util.function.Function;
import org.ice4j.StunException;
import org.ice4j.attribute.Attribute;
import org.ice4j.attribute.ErrorCodeAttribute;
import org.ice4j.attribute.NonceAttribute;
import org.ice4j.attribute.RealmAttribute;
import org.ice4j.message.Message;
import org.ice4j.message.MessageFactory;
import org.ice4j.message.Request;
import org.ice4j.security.LongTermCredential;
import org.ice4j.security.LongTermCredentialSession;
import org.ice4j.stack.StunStack;
import org.ice4j.stack.TransactionID;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.config.StunServer;
import org.telepresence.media.rtp.Times;
import org.telepresence.media.udp.Path;

/** Requests to the STUN server, signed once it has asked for that (RFC 8489 section 9.2). */
final class ServerRequests {
  private static final long TIMEOUT_NS = 8 * Times.SECOND;

  private final StunServer server;
  private final Path path;
  private final Transactions transactions = new Transactions(key -> {});
  private final Runnable wake;

  /** Only holds the key for the library's encoder. */
  private final StunStack signer = new StunStack();

  private @Nullable LongTermCredentialSession login;

  /** {@code wake} asks for a {@link #poll}. */
  ServerRequests(StunServer server, Path path, Runnable wake) {
    this.server = server;
    this.path = path;
    this.wake = wake;
  }

  Path path() {
    return path;
  }

  /**
   * Sends what {@code maker} makes for a transaction id.
   *
   * @param onFailure gets the error code, or 0 for no answer
   */
  void ask(
      Function<byte[], Request> maker,
      Consumer<StunMessage> onSuccess,
      Consumer<Integer> onFailure) {
    ask(maker, onSuccess, onFailure, 2);
  }

  boolean answer(StunMessage response) {
    return transactions.answer(response, path);
  }

  long poll(long nowNs) {
    return transactions.poll(nowNs);
  }

  /** Any thread may call. */
  byte[] encode(Message message, byte[] id) {
    try {
      message.setTransactionID(id);
    } catch (StunException e) {
      throw new IllegalArgumentException(e);
    }
    return message.encode(signer);
  }

  static byte[] newId() {
    return TransactionID.createNewTransactionID().getBytes();
  }

  private void ask(
      Function<byte[], Request> maker,
      Consumer<StunMessage> onSuccess,
      Consumer<Integer> onFailure,
      int challengesLeft) {
    byte[] id = newId();
    Request request = maker.apply(id);
    byte[] key = request.getMessageType() == Message.BINDING_REQUEST ? null : sign(request);
    transactions.start(
        StunMessage.key(id),
        encode(request, id),
        path,
        System.nanoTime() + TIMEOUT_NS,
        (response, from) -> {
          if (response.isSuccess() && (key == null || response.isSignedWith(key))) {
            onSuccess.accept(response);
          } else if (challengesLeft > 0 && takeChallenge(response)) {
            ask(maker, onSuccess, onFailure, challengesLeft - 1);
          } else {
            onFailure.accept(response.errorCode());
          }
        },
        () -> onFailure.accept(0));
    wake.run();
  }

  private byte @Nullable [] sign(Request request) {
    if (login == null) {
      return null;
    }
    try {
      MessageFactory.addLongTermCredentialAttributes(
          request, server.user().getBytes(UTF_8), login.getRealm(), login.getNonce());
    } catch (StunException e) {
      throw new IllegalArgumentException(e);
    }
    return login.getLocalKey(server.user());
  }

  private boolean takeChallenge(StunMessage response) {
    int code = response.errorCode();
    if ((code != ErrorCodeAttribute.UNAUTHORIZED && code != ErrorCodeAttribute.STALE_NONCE)
        || !(response.message().getAttribute(Attribute.REALM) instanceof RealmAttribute realm)
        || !(response.message().getAttribute(Attribute.NONCE) instanceof NonceAttribute nonce)) {
      return false;
    }
    if (login != null) {
      signer.getCredentialsManager().unregisterAuthority(login);
    }
    login =
        new LongTermCredentialSession(
            new LongTermCredential(server.user(), server.password()), realm.getRealm());
    login.setNonce(nonce.getNonce());
    signer.getCredentialsManager().registerAuthority(login);
    return true;
  }
}
