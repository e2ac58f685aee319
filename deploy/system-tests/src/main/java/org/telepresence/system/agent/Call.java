package org.telepresence.system.agent;

import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.telepresence.system.process.Wait;

/** One dialog. It answers the other side's requests with 200 by itself, and keeps them. */
public final class Call implements AutoCloseable {
  private final UserAgent agent;
  private final String callId;
  private final String local;
  private final AtomicInteger sequence = new AtomicInteger();
  private final List<SipMessage> requests = new CopyOnWriteArrayList<>();
  private volatile String remote;
  private volatile String target;
  private volatile List<String> routes = List.of();
  private volatile String localSdp = "";
  private volatile String remoteSdp = "";
  private volatile UnaryOperator<String> answerer = offer -> localSdp;
  private volatile Consumer<SipMessage> observer = request -> {};
  private volatile boolean established;
  private volatile boolean ended;
  private @Nullable SipMessage invite;
  private @Nullable SipMessage response;

  Call(UserAgent agent, String callId, String local, String remote, String target) {
    this.agent = agent;
    this.callId = callId;
    this.local = local;
    this.remote = remote;
    this.target = target;
  }

  public String callId() {
    return callId;
  }

  /** The final response to our latest INVITE. */
  public SipMessage response() {
    return Objects.requireNonNull(response, "no INVITE has been answered");
  }

  public int status() {
    return response().status();
  }

  /** The other side's latest session description. */
  public Sdp remoteSdp() {
    return Sdp.parse(remoteSdp);
  }

  /** Sets how offers of the other side are answered; at first, with our latest description. */
  public void onOffer(UnaryOperator<String> offerToAnswer) {
    answerer = offerToAnswer;
  }

  /** Tells of each request of the other side once it is answered, on the socket thread. */
  public void onRequest(Consumer<SipMessage> requestObserver) {
    observer = requestObserver;
  }

  /** Waits for the final response to the INVITE that was sent. */
  public SipMessage awaitResponse() {
    SipMessage answer = complete(Objects.requireNonNull(invite));
    response = answer;
    if (answer.status() < 300 && !established) {
      remote = answer.header("To");
      List<String> recorded = recordedRoutes(answer);
      Collections.reverse(recorded);
      routes = recorded;
      established = true;
    }
    return answer;
  }

  /** Acknowledges the final response; the SDP is empty unless that response held the offer. */
  public void ack(String sdp) {
    SipMessage sent = Objects.requireNonNull(invite);
    // RFC 3261, 17.1.1.3: only the ACK of a 2xx is a transaction of its own.
    String via = status() < 300 ? agent.via() : sent.header("Via");
    String cseq = sent.header("CSeq").replace("INVITE", "ACK");
    localSdp = sdp.isEmpty() ? localSdp : sdp;
    agent.acknowledge(response(), build("ACK", via, cseq, response().header("To"), sdp));
  }

  /** Cancels the INVITE and returns the response to the CANCEL itself. */
  public SipMessage cancel() {
    SipMessage sent = Objects.requireNonNull(invite);
    String cseq = sent.header("CSeq").replace("INVITE", "CANCEL");
    SipMessage cancel = build("CANCEL", sent.header("Via"), cseq, sent.header("To"), "");
    agent.send(cancel.toString());
    return complete(cancel);
  }

  /** Sends a re-INVITE and acknowledges its final response. */
  public SipMessage reinvite(String sdp, String... headers) {
    start(sdp, headers);
    SipMessage answer = awaitResponse();
    ack(sdp.isEmpty() && answer.status() < 300 ? answerer.apply(answer.body()) : "");
    return answer;
  }

  public SipMessage update(String sdp, String... headers) {
    return request("UPDATE", sdp, headers);
  }

  public SipMessage info(String contentType, String body) {
    return request("INFO", body, "Content-Type: " + contentType);
  }

  /** Sends a JSON INFO. */
  public SipMessage info(String json) {
    return info("application/json", json);
  }

  public SipMessage bye() {
    ended = true;
    return request("BYE", "");
  }

  /** Sends any request in this dialog; a body is SDP unless a Content-Type line says otherwise. */
  public SipMessage request(String method, String body, String... headers) {
    SipMessage request = compose(method, body, headers);
    agent.send(request.toString());
    return complete(request);
  }

  /** Writes the dialog's next request without sending it. */
  public SipMessage compose(String method, String body, String... headers) {
    return build(
        method, agent.via(), sequence.incrementAndGet() + " " + method, remote, body, headers);
  }

  /** The other side's requests of one method so far, without repeats. */
  public List<SipMessage> requests(String method) {
    return requests.stream().filter(request -> request.method().equals(method)).toList();
  }

  public SipMessage awaitRequest(String method) {
    return Wait.found(method + " in call " + callId, () -> requests(method).stream().findFirst());
  }

  /** The bodies of the other side's JSON INFO requests with this action so far. */
  public List<JsonObject> infos(String action) {
    return requests("INFO").stream()
        .filter(info -> info.header("Content-Type").startsWith("application/json"))
        .map(SipMessage::json)
        .filter(json -> action.equals(json.getString("action")))
        .toList();
  }

  /** The first JSON INFO with this action, past or future, that matches. */
  public JsonObject awaitInfo(String action, Predicate<JsonObject> wanted) {
    if (!Wait.atMost(Wait.PATIENCE, () -> infos(action).stream().anyMatch(wanted))) {
      throw new AssertionError("no matching " + action + " among " + infos(action));
    }
    return infos(action).stream().filter(wanted).findFirst().orElseThrow();
  }

  /** Whether either side has sent BYE. */
  public boolean isEnded() {
    return ended;
  }

  /** Hangs up if the call is still on, without failing when the server is gone. */
  @Override
  public void close() {
    if (established && !ended) {
      ended = true;
      SipMessage bye = compose("BYE", "");
      agent.send(bye.toString());
      agent.finalResponse(bye, Duration.ofSeconds(1));
    }
  }

  void start(String sdp, String... headers) {
    SipMessage request = compose("INVITE", sdp, headers);
    invite = request;
    agent.send(request.toString());
  }

  void take(SipMessage incoming, UnaryOperator<String> offerToAnswer) {
    answerer = offerToAnswer;
    routes = recordedRoutes(incoming);
    established = true;
    receive(incoming);
  }

  void receive(SipMessage request) {
    String method = request.method();
    boolean described = isSdp(request);
    remoteSdp = described ? request.body() : remoteSdp;
    if (method.equals("INVITE") || (method.equals("UPDATE") && described)) {
      localSdp = described ? answerer.apply(request.body()) : localSdp;
      agent.respond(request, request.reply(200, "OK", localSdp, contactLine()));
    } else if (!method.equals("ACK")) {
      agent.respond(request, request.reply(200, "OK", ""));
    }
    if (method.equals("BYE")) {
      ended = true;
    }
    observer.accept(request);
    requests.add(request);
  }

  private SipMessage complete(SipMessage request) {
    Optional<SipMessage> found = agent.finalResponse(request, Wait.PATIENCE);
    SipMessage answer =
        found.orElseThrow(() -> new AssertionError("no final response to\n" + request));
    if (answer.status() < 300) {
      localSdp = isSdp(request) ? request.body() : localSdp;
      remoteSdp = isSdp(answer) ? answer.body() : remoteSdp;
      if (request.method().equals("INVITE")) {
        target = answer.uri("Contact");
      }
    }
    return answer;
  }

  private SipMessage build(
      String method, String via, String cseq, String to, String body, String... more) {
    List<String> lines = new ArrayList<>(List.of("Via: " + via, "Max-Forwards: 70"));
    routes.forEach(route -> lines.add("Route: " + route));
    lines.addAll(List.of("From: " + local, "To: " + to, "Call-ID: " + callId, "CSeq: " + cseq));
    if (Arrays.stream(more).noneMatch(line -> line.startsWith("Contact:"))) {
      lines.add(contactLine());
    }
    lines.addAll(List.of(more));
    return SipMessage.of(method + " " + target + " SIP/2.0", lines, body);
  }

  private String contactLine() {
    return "Contact: <" + agent.contact() + ">";
  }

  private static boolean isSdp(SipMessage message) {
    return !message.body().isEmpty()
        && message.header("Content-Type").startsWith("application/sdp");
  }

  private static List<String> recordedRoutes(SipMessage message) {
    List<String> recorded = new ArrayList<>();
    message
        .headers("Record-Route")
        .forEach(line -> recorded.addAll(List.of(line.split(",\\s*", -1))));
    return recorded;
  }
}
