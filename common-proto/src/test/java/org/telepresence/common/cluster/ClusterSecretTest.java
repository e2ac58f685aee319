package org.telepresence.common.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetServerOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ClusterSecretTest {
  private final Vertx vertx = Vertx.vertx();

  @AfterEach
  void close() {
    vertx.close().await();
  }

  private static EventBusOptions options(String secret) {
    return new ClusterSecret(secret).secure(new EventBusOptions());
  }

  private static NetClientOptions client(String secret) {
    EventBusOptions bus = options(secret);
    return new NetClientOptions()
        .setSsl(true)
        .setHostnameVerificationAlgorithm("")
        .setKeyCertOptions(bus.getKeyCertOptions())
        .setTrustOptions(bus.getTrustOptions());
  }

  /** Whether a server that is secured like the bus reads what this client writes. */
  private boolean admitted(NetClientOptions clientOptions) {
    EventBusOptions bus = options("right");
    int port =
        vertx
            .createNetServer(
                new NetServerOptions()
                    .setSsl(bus.isSsl())
                    .setClientAuth(bus.getClientAuth())
                    .setKeyCertOptions(bus.getKeyCertOptions())
                    .setTrustOptions(bus.getTrustOptions()))
            .connectHandler(socket -> socket.handler(socket::write))
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
    Promise<Boolean> echoed = Promise.promise();
    NetClient client = vertx.createNetClient(clientOptions);
    client
        .connect(port, "127.0.0.1")
        .onFailure(failure -> echoed.tryComplete(false))
        .onSuccess(
            socket ->
                socket
                    .handler(data -> echoed.tryComplete(data.toString().equals("hello bus")))
                    .closeHandler(closed -> echoed.tryComplete(false))
                    .write("hello bus"));
    return echoed.future().eventually(() -> client.close()).await();
  }

  @Test
  void onlyAHolderOfTheSecretIsAdmitted() {
    assertThat(admitted(client("right"))).isTrue();
    assertThat(admitted(client("wrong").setTrustAll(true))).isFalse();
    assertThat(admitted(client("right").setKeyCertOptions(null))).isFalse();
    assertThat(admitted(new NetClientOptions())).isFalse();
  }

  @Test
  void anotherSecretIsAnotherCluster() {
    assertThat(new ClusterSecret("a").clusterName())
        .isEqualTo(new ClusterSecret("a").clusterName())
        .isNotEqualTo(new ClusterSecret("b").clusterName());
  }
}
