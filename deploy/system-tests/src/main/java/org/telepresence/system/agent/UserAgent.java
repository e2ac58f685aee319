package org.telepresence.system.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Wait;
import org.telepresence.system.wire.UdpSocket;

/**
 * A SIP endpoint that sends everything to one server on loopback. Its methods block until the final
 * response. Headers are whole lines, such as {@code "TP-BridgePin: 1234"}.
 */
public final class UserAgent implements AutoCloseable {
  private static final Duration T1 = Duration.ofMillis(500);

  private final Connection connection;
  private final String transport;
  private final int serverPort;
  private final String user;
  private final Queue<SipMessage> received = new ConcurrentLinkedQueue<>();
  private final Map<String, Call> calls = new ConcurrentHashMap<>();
  private final Map<String, SipMessage> finalResponses = new ConcurrentHashMap<>();

  /** What was sent in answer to a message, to be sent again when that message is repeated. */
  private final Map<String, SipMessage> reactions = new ConcurrentHashMap<>();

  private String displayName;
  private volatile boolean deaf;

  private UserAgent(Connection connection, String transport, int serverPort, String user) {
    this.connection = connection;
    this.transport = transport;
    this.serverPort = serverPort;
    this.user = user;
    this.displayName = user;
    connection.listen(this::receive);
  }

  public static UserAgent udp(int serverPort, String user) {
    return new UserAgent(new Connection.Udp(new UdpSocket(0), serverPort), "udp", serverPort, user);
  }

  public static UserAgent tcp(int serverPort, String user) {
    return new UserAgent(new Connection.Tcp(serverPort), "tcp", serverPort, user);
  }

  public UserAgent displayName(String name) {
    displayName = name;
    return this;
  }

  public int localPort() {
    return connection.localPort();
  }

  /** The URI at which this agent can be called. */
  public String contact() {
    return "sip:" + user + "@" + Ports.LOOPBACK + ":" + localPort() + ";transport=" + transport;
  }

  /** The URI of a user or bridge at the server; without a user part for the empty string. */
  public String uri(String name) {
    return "sip:" + (name.isEmpty() ? "" : name + "@") + Ports.LOOPBACK + ":" + serverPort;
  }

  /** False once the server has closed a TCP connection. */
  public boolean isConnected() {
    return connection.isOpen();
  }

  /** Calls a bridge, waits for the final response and acknowledges it, whatever its status. */
  public Call invite(String bridge, String sdp, String... headers) {
    Call call = dial(bridge, sdp, headers);
    call.awaitResponse();
    call.ack("");
    return call;
  }

  /** Sends an INVITE and leaves waiting, ACK and CANCEL to the test. */
  public Call dial(String bridge, String sdp, String... headers) {
    Call call = newCall(bridge);
    call.start(sdp, headers);
    return call;
  }

  /** Sends a request outside any dialog, such as OPTIONS, REGISTER or SUBSCRIBE. */
  public SipMessage request(String method, String name, String... headers) {
    return newCall(name).request(method, "", headers);
  }

  /** Writes a request without sending it, for a test to damage. */
  public String compose(String method, String name, String body, String... headers) {
    return newCall(name).compose(method, body, headers).toString();
  }

  /** Waits for a new INVITE and takes it, with the SDP that {@code answerer} gives to its offer. */
  public Call accept(UnaryOperator<String> answerer) {
    SipMessage invite =
        await(
            "an INVITE",
            m -> m.isRequest() && m.method().equals("INVITE") && !calls.containsKey(m.callId()));
    SipMessage ok = invite.reply(200, "OK", "");
    Call call =
        new Call(
            this, invite.callId(), ok.header("To"), invite.header("From"), invite.uri("Contact"));
    calls.put(invite.callId(), call);
    call.take(invite, answerer);
    return call;
  }

  public void send(String text) {
    send(text.getBytes(UTF_8));
  }

  public void send(byte[] bytes) {
    connection.send(bytes);
  }

  /** Answers a request, now and whenever it is repeated. */
  public void respond(SipMessage request, SipMessage response) {
    reactions.put("request " + request.transaction(), response);
    send(response.toString());
  }

  /** From now on, drops whatever arrives. */
  public void ignoreReplies() {
    deaf = true;
  }

  /** Every message so far, repeats included. */
  public List<SipMessage> received() {
    return List.copyOf(received);
  }

  /** The first message, past or future, that matches. */
  public SipMessage await(String what, Predicate<SipMessage> wanted) {
    return Wait.found(what, () -> received.stream().filter(wanted).findFirst());
  }

  /** Closes the socket without ending any call. */
  @Override
  public void close() {
    connection.close();
  }

  String via() {
    String protocol = connection instanceof Connection.Udp ? "UDP " : "TCP ";
    return "SIP/2.0/"
        + protocol
        + Ports.LOOPBACK
        + ":"
        + localPort()
        + ";rport;branch=z9hG4bK"
        + token();
  }

  void acknowledge(SipMessage response, SipMessage ack) {
    reactions.put("response " + response.transaction(), ack);
    send(ack.toString());
  }

  /** Waits for the final response to a request that was sent, repeating it over UDP. */
  Optional<SipMessage> finalResponse(SipMessage request, Duration limit) {
    String transaction = request.transaction();
    for (long turns = limit.dividedBy(T1); turns > 0 && isConnected(); turns--) {
      if (!Wait.atMost(T1, () -> finalResponses.containsKey(transaction))
          && connection instanceof Connection.Udp) {
        send(request.toString());
      } else if (finalResponses.containsKey(transaction)) {
        break;
      }
    }
    return Optional.ofNullable(finalResponses.get(transaction));
  }

  private Call newCall(String name) {
    String quoted = displayName.replace("\\", "\\\\").replace("\"", "\\\"");
    String from = "\"" + quoted + "\" <sip:" + user + "@" + Ports.LOOPBACK + ">;tag=" + token();
    String callId = token();
    Call call = new Call(this, callId, from, "<" + uri(name) + ">", uri(name));
    calls.put(callId, call);
    return call;
  }

  private void receive(String text) {
    if (deaf || text.isBlank()) {
      return;
    }
    SipMessage message = SipMessage.parse(text);
    SipMessage reaction =
        reactions.get((message.isRequest() ? "request " : "response ") + message.transaction());
    Call call = calls.get(message.callId());
    if (reaction != null) {
      send(reaction.toString());
    } else if (message.status() >= 200) {
      finalResponses.putIfAbsent(message.transaction(), message);
    } else if (message.isRequest() && call != null) {
      call.receive(message);
    }
    received.add(message);
  }

  private static String token() {
    return UUID.randomUUID().toString().replace("-", "").substring(0, 20);
  }
}
