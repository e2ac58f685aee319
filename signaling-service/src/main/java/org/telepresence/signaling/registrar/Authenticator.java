package org.telepresence.signaling.registrar;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.header.Authorization;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.telepresence.common.config.Settings;
import org.telepresence.common.node.Heap;
import org.telepresence.signaling.limit.SourceQuota;
import org.telepresence.signaling.seat.Rejection;
import org.telepresence.signaling.sip.Content;
import org.telepresence.signaling.sip.Digest;
import org.telepresence.signaling.sip.Drops;
import org.telepresence.signaling.sip.Incoming;
import org.telepresence.signaling.sip.Messages;
import org.telepresence.signaling.sip.Timers;
import org.telepresence.signaling.sip.Tokens;

/**
 * Digest authentication against the {@code [user]} sections (RFC 3261, 22). A nonce is signed and
 * tied to the address that asked, so a challenge needs no memory and a forged source cannot guess.
 */
final class Authenticator {
  static final int MAX_FAILURES = 10;
  static final long FAILURE_MEMORY_MS = 60_000;
  static final long NONCE_LIFETIME_MS = 300_000;
  private static final String REALM = "telepresence";
  private static final int MAX_REMEMBERED = 50_000;

  private final Map<String, String> passwords;
  private final Tokens tokens;
  private final Timers timers;
  private final Drops drops;
  private final int maxRemembered;
  private final SourceQuota failures;

  /** The highest count seen with each nonce, so that a captured request cannot be replayed. */
  private final Map<String, Long> counts = new LinkedHashMap<>();

  Authenticator(Settings settings, Heap heap, Tokens tokens, Timers timers, Drops drops) {
    this.passwords = settings.users();
    this.tokens = tokens;
    this.timers = timers;
    this.drops = drops;
    this.maxRemembered = heap.countFor(Heap.Use.PASSWORDS, 1024, MAX_REMEMBERED);
    this.failures = new SourceQuota(settings, MAX_FAILURES, maxRemembered);
  }

  /** Whether the request may act for the user; if not, it has been answered. */
  boolean admit(Incoming request, String user) {
    if (passwords.isEmpty()) {
      return true;
    }
    String source = request.flow().remoteHost();
    Authorization given =
        Messages.headers(request.request(), "Authorization", Authorization.class).stream()
            .filter(each -> REALM.equals(each.getRealm()) && each.getNonce() != null)
            .findFirst()
            .orElse(null);
    if (given == null || !isFresh(given.getNonce(), source)) {
      return challenge(request, given != null);
    }
    if (!failures.hasRoom(source)) {
      drops.report(Drops.Reason.TOO_MANY_PASSWORDS, "too many wrong passwords from {}", source);
      throw new Rejection(403, "Too Many Wrong Passwords");
    }
    String count = Objects.requireNonNullElse(given.getParameter("nc"), "");
    if (!count.matches("[0-9a-fA-F]{8}|") || !isRight(given, user, count, request.method())) {
      failures.acquire(source, 1);
      timers.after(FAILURE_MEMORY_MS, () -> failures.release(source, 1));
      throw new Rejection(403, "Wrong Name Or Password");
    }
    return isNew(given.getNonce(), count) || challenge(request, true);
  }

  private boolean isRight(Authorization given, String user, String count, String method) {
    // An unknown user costs the same time and gets the same answer as a wrong password.
    Digest digest =
        new Digest(
            Objects.requireNonNullElse(given.getUsername(), ""),
            passwords.getOrDefault(user, tokens.next()));
    String expected =
        digest.response(
            new Digest.Inputs(
                Digest.algorithmOf(given).orElse("MD5"),
                REALM,
                given.getNonce(),
                count,
                String.valueOf(given.getCNonce()),
                method,
                String.valueOf(given.getParameter("uri"))));
    String response = String.valueOf(given.getResponse()).toLowerCase(Locale.ROOT);
    return MessageDigest.isEqual(expected.getBytes(UTF_8), response.getBytes(UTF_8))
        && digest.user().split("@", 2)[0].equals(user);
  }

  private boolean isNew(String nonce, String count) {
    long number = count.isEmpty() ? 1 : Long.parseLong(count, 16);
    Long highest = counts.get(nonce);
    if (highest != null && number <= highest) {
      return false;
    }
    if (highest == null) {
      if (counts.size() >= maxRemembered) {
        return false;
      }
      timers.after(NONCE_LIFETIME_MS, () -> counts.remove(nonce));
    }
    counts.put(nonce, number);
    return true;
  }

  private boolean challenge(Incoming request, boolean stale) {
    String stamp = timers.nowMs() + "-" + tokens.next();
    String nonce = stamp + "-" + tokens.sign(stamp + request.flow().remoteHost());
    String challenge =
        String.format(
            "Digest realm=\"%s\", nonce=\"%s\", algorithm=MD5, qop=\"auth\"%s",
            REALM, nonce, stale ? ", stale=true" : "");
    request.respond(401, "Unauthorized", Content.EMPTY.with("WWW-Authenticate", challenge));
    return false;
  }

  private boolean isFresh(String nonce, String source) {
    String[] parts = nonce.split("-", -1);
    return parts.length == 3
        && MessageDigest.isEqual(
            parts[2].getBytes(UTF_8),
            tokens.sign(parts[0] + "-" + parts[1] + source).getBytes(UTF_8))
        && timers.nowMs() - Long.parseLong(parts[0]) < NONCE_LIFETIME_MS;
  }
}
