package org.telepresence.signaling.transport;

import io.netty.channel.Channel;
import io.netty.util.AttributeKey;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.net.NetServerOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.telepresence.common.config.Transport.Protocol;
import org.telepresence.signaling.address.Addresses;
import org.telepresence.signaling.sip.Transactions;

/** The ws, wss, http and https servers: SIP over WebSocket, and one router for all else. */
final class HttpFront {
  private static final String SIP_PATH = "/sip";

  /** A WebSocket keeps the headers of its request for as long as it lives. */
  private static final int MAX_HEADERS = 100;

  /** Netty keeps a form's fields in the pieces that they came in, and a piece may be one byte. */
  private static final int MAX_FORM_PARTS = 8;

  private static final int MAX_FORM_FIELD_BYTES = 512;

  private static final AttributeKey<HeadWeight> HEAD = AttributeKey.valueOf("telepresence.head");

  private final Vertx vertx;
  private final Router router;
  private final Gate gate;
  private final Transactions transactions;
  private final OwnAddresses addresses;
  private final boolean mutualAuth;
  private final int idleTimeoutS;

  HttpFront(
      Vertx vertx,
      Gate gate,
      Transactions transactions,
      OwnAddresses addresses,
      boolean mutualAuth,
      int idleTimeoutS) {
    this.vertx = vertx;
    this.gate = gate;
    this.transactions = transactions;
    this.addresses = addresses;
    this.mutualAuth = mutualAuth;
    this.idleTimeoutS = idleTimeoutS;
    this.router = Router.router(vertx);
    router.route().handler(HttpFront::holdUntilAnswered);
    // Without a handler, the router logs each request with a bad path or Host as an error.
    router.errorHandler(400, context -> refuse(context.request(), 400, "Malformed request."));
    router.errorHandler(404, context -> refuse(context.request(), 404, "No such address."));
    router.errorHandler(405, context -> refuseMethod(context.request()));
  }

  Router router() {
    return router;
  }

  /** Gives the port that was bound. */
  Future<Integer> listen(
      Binding binding, Consumer<NetServerOptions> security, Consumer<Throwable> onFailure) {
    HttpServerOptions options =
        new HttpServerOptions()
            .setHttp2ClearTextEnabled(false)
            .setMaxFormFields(MAX_FORM_PARTS)
            .setMaxFormAttributeSize(MAX_FORM_FIELD_BYTES)
            .setWebSocketSubProtocols(List.of("sip"))
            .setMaxWebSocketFrameSize(WebSocketFlow.MAX_BYTES)
            .setPerFrameWebSocketCompressionSupported(false)
            .setPerMessageWebSocketCompressionSupported(false)
            // For a stalled upload; pings and event streams' comments come more often than this.
            .setIdleTimeout(Math.max(idleTimeoutS, 90));
    security.accept(options);
    return vertx
        .createHttpServer(options)
        .exceptionHandler(onFailure::accept)
        .connectionHandler(connection -> onConnection(Gate.channelOf(connection), binding))
        .requestHandler(request -> onRequest(request, binding))
        .listen(binding.address())
        .map(HttpServer::actualPort);
  }

  private void onConnection(Channel channel, Binding binding) {
    Watch watch = gate.admit(channel, binding);
    if (watch != null) {
      HeadWeight head = new HeadWeight(watch.backlog());
      channel.attr(HEAD).set(head);
      watch.onBytes(head::bytesCame);
      watch.messageBegan();
    }
  }

  private void onRequest(HttpServerRequest request, Binding binding) {
    Watch watch = Gate.watchOf(request.connection());
    if (watch == null) {
      return;
    }
    watch.messageEnded();
    Gate.channelOf(request.connection()).attr(HEAD).get().requestCame();
    boolean sipOnly = binding.protocol() == Protocol.WS || binding.protocol() == Protocol.WSS;
    if (request.headers().entries().size() > MAX_HEADERS) {
      refuse(request, 431, "A request may have " + MAX_HEADERS + " header lines.");
    } else if (!sipOnly && !SIP_PATH.equals(request.path())) {
      router.handle(request);
    } else if (!"websocket".equalsIgnoreCase(request.getHeader("Upgrade"))) {
      request.response().putHeader("Upgrade", "websocket");
      refuse(request, 426, "This address takes SIP over WebSocket.");
    } else if (mutualAuth && !sipOnly && !hasCertificate(request)) {
      refuse(request, 403, "SIP at this address needs a client certificate.");
    } else {
      request.toWebSocket().onSuccess(socket -> carrySip(socket, binding, watch));
    }
  }

  private void carrySip(ServerWebSocket socket, Binding binding, Watch watch) {
    String peer = Addresses.canonical(socket.remoteAddress().hostAddress());
    String local = Addresses.canonical(socket.localAddress().hostAddress());
    ConnectionFlow.Ends ends =
        new ConnectionFlow.Ends(
            binding.isSecure() ? Protocol.WSS : Protocol.WS,
            peer,
            socket.remoteAddress().port(),
            addresses.toward(peer, local),
            socket.localAddress().port());
    new WebSocketFlow(ends, socket, watch, transactions).start();
  }

  private static void holdUntilAnswered(RoutingContext context) {
    Watch watch = Gate.watchOf(context.request().connection());
    if (watch != null) {
      watch.hold();
      context.addEndHandler(ended -> watch.release());
    }
    context.next();
  }

  private static boolean hasCertificate(HttpServerRequest request) {
    try {
      return request.isSSL() && request.sslSession().getPeerCertificates().length > 0;
    } catch (SSLPeerUnverifiedException none) {
      return false;
    }
  }

  /** Uploads are taken at every path, so the router knows no unknown one. */
  private static void refuseMethod(HttpServerRequest request) {
    if (request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD)) {
      refuse(request, 404, "No such address.");
    } else {
      request.response().putHeader("Allow", "GET, HEAD, POST, OPTIONS");
      refuse(request, 405, "No such method.");
    }
  }

  private static void refuse(HttpServerRequest request, int status, String why) {
    request
        .response()
        .setStatusCode(status)
        .putHeader("Content-Type", "text/plain")
        .end(why + "\n");
  }
}
