package org.telepresence.signaling.call;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.telepresence.signaling.sip.Content;
import org.telepresence.signaling.sip.Header;
import org.telepresence.signaling.sip.Incoming;
import org.telepresence.signaling.sip.Messages;
import org.telepresence.signaling.sip.Timers;

/** The session timer of one call (RFC 4028). It runs only where the peer asks for one. */
final class SessionTimer {
  private static final String HEADER = "Session-Expires";
  private static final long MIN_INTERVAL_S = 90;
  private static final long MAX_EARLY_EXPIRY_S = 32;

  private final Timers timers;
  private final Runnable onRefreshDue;
  private final Runnable onExpiry;
  private Timers.Scheduled refresh = Timers.NONE;
  private Timers.Scheduled expiry = Timers.NONE;
  private long intervalS;
  private boolean weRefresh;

  SessionTimer(Timers timers, Runnable onRefreshDue, Runnable onExpiry) {
    this.timers = timers;
    this.onRefreshDue = onRefreshDue;
    this.onExpiry = onExpiry;
  }

  /** Answers 422 to too short an interval, if the peer can understand that (9). */
  static boolean isAcceptable(Incoming incoming) {
    SIPRequest request = incoming.request();
    if (Messages.number(request, HEADER).orElse(MIN_INTERVAL_S) >= MIN_INTERVAL_S
        || !supportsTimer(request)) {
      return true;
    }
    incoming.respond(
        422,
        "Session Interval Too Small",
        Content.EMPTY.with("Min-SE", String.valueOf(MIN_INTERVAL_S)));
    return false;
  }

  /** Restarts for an INVITE or UPDATE that is being accepted, and gives its 2xx's headers. */
  List<Header> accept(SIPRequest request) {
    start(intervalOf(request), !supportsTimer(request) || names(request, "uas"));
    List<Header> headers = new ArrayList<>();
    if (intervalS > 0) {
      headers.add(header(weRefresh ? "uas" : "uac"));
      if (supportsTimer(request)) {
        headers.add(new Header("Require", "timer"));
      }
    }
    return headers;
  }

  /** For an INVITE or UPDATE of ours, each of which is a refresh. */
  List<Header> requestHeaders() {
    return intervalS == 0 ? List.of() : List.of(header(weRefresh ? "uac" : "uas"));
  }

  /** Restarts for a 2xx to such a request. A peer without timers leaves the header out (7.2). */
  void accepted(SIPResponse response) {
    long stated = intervalOf(response);
    if (stated == 0) {
      start(weRefresh ? intervalS : 0, weRefresh);
    } else {
      start(stated, !names(response, "uas"));
    }
  }

  /** A refresh was refused; another is tried while there is time. */
  void refused(SIPResponse response) {
    intervalS = Math.max(intervalS, Messages.number(response, "Min-SE").orElse(0L));
    refresh.cancel();
    refresh = timers.after(MIN_INTERVAL_S * 1000 / 8, onRefreshDue);
  }

  boolean isRunning() {
    return intervalS > 0;
  }

  void stop() {
    refresh.cancel();
    expiry.cancel();
  }

  private void start(long newIntervalS, boolean newWeRefresh) {
    stop();
    intervalS = newIntervalS;
    weRefresh = newWeRefresh;
    if (intervalS > 0) {
      long earlyS = weRefresh ? 0 : Math.min(MAX_EARLY_EXPIRY_S, intervalS / 3);
      expiry = timers.after((intervalS - earlyS) * 1000, onExpiry);
      refresh = weRefresh ? timers.after(intervalS * 1000 / 2, onRefreshDue) : Timers.NONE;
    }
  }

  private Header header(String refresher) {
    return new Header(HEADER, intervalS + ";refresher=" + refresher);
  }

  private static long intervalOf(SIPMessage message) {
    return Messages.number(message, HEADER).map(s -> Math.max(s, MIN_INTERVAL_S)).orElse(0L);
  }

  private static boolean names(SIPMessage message, String refresher) {
    String value = Messages.value(message, HEADER).orElse("").toLowerCase(Locale.ROOT);
    return value.contains("refresher=" + refresher);
  }

  private static boolean supportsTimer(SIPMessage message) {
    return Messages.lists(message, "Supported", "timer")
        || Messages.lists(message, "Require", "timer");
  }
}
