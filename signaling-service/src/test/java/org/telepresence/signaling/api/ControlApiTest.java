package org.telepresence.signaling.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.telepresence.signaling.api.CheckedClient.TOKEN;
import static org.telepresence.signaling.bridge.Rig.eventually;

import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.telepresence.common.bus.Json;
import org.telepresence.common.config.Settings;
import org.telepresence.common.media.BridgeEvent;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.Layout;
import org.telepresence.signaling.bridge.Conferences;
import org.telepresence.signaling.bridge.FakeCall;
import org.telepresence.signaling.bridge.FakeMediaNode;
import org.telepresence.signaling.bridge.Rig;
import org.telepresence.signaling.state.Catalog;
import org.telepresence.signaling.state.Definition;
import org.telepresence.signaling.state.Secrets;

/** The API is called on one signaling node, while the calls come in on another. */
class ControlApiTest {
  private static Rig rig;
  private static FakeMediaNode media;
  private static Conferences other;
  private static int port;
  private static CheckedClient api;

  @BeforeAll
  static void start() {
    rig = new Rig("api-token = " + TOKEN + "\ncluster-secret = shared\n[bridge]\nid = hall");
    media = rig.media("media");
    other = rig.signaling("other");
    port = serve(rig);
    api = new CheckedClient(port);
  }

  @AfterAll
  static void stop() {
    rig.close();
  }

  @Test
  void everyOperationDoesWhatTheDocumentSays() throws IOException {
    try (Socket events = openEvents("?bridge_id=Caf%C3%A9%201")) {
      String bridge = "/bridges/Caf%C3%A9%201";
      api.object(200, "GET", "/openapi.json", null);
      api.object(
          201,
          "POST",
          "/bridges",
          "{'id':'Café 1','pin':'0012','layout':'side','settings':{'video-fps':5}}");
      api.object(409, "POST", "/bridges", "{'id':'Café 1'}");
      api.object(409, "GET", bridge + "/snapshot", null);
      assertThatThrownBy(() -> rig.join(other, "Café 1", "12")).hasMessage("Wrong PIN");
      FakeCall call = rig.join(other, "Café 1", "0012");
      assertThat(media.bridges.get("Café 1").overrides()).containsEntry("video-fps", "5");
      assertThat(api.call(TOKEN, 200, "GET", "/bridges", null))
          .contains("\"hall\"", "\"Café 1\"")
          .doesNotContain("\"0012\"");
      assertThat(api.call(TOKEN, 200, "GET", "/nodes", null)).contains("\"media\"");

      runTheMeeting(bridge, call);

      api.call(TOKEN, 204, "DELETE", bridge, null);
      eventually(() -> assertThat(call.hungUp).isEqualTo("bridge ended"));
      eventually(() -> assertThat(send(TOKEN, "GET", bridge)).isEqualTo(404));
      assertThat(String.join(" ", readEvents(events, 12)))
          .isEqualTo(
              "bridge join bridge recording speaker mute playback playback join leave leave"
                  + " recording");
    }
    api.succeeded().add("GET /events");
    assertThat(api.succeeded()).isEqualTo(api.operations());
  }

  private static void runTheMeeting(String bridge, FakeCall call) {
    String member = bridge + "/participants/" + call.id();
    String change = "{'layout':'grid','locked':true,'recording':true,'pinned_id':'%s'}";
    api.object(200, "PATCH", bridge, change.formatted(call.id()));
    eventually(
        () ->
            assertThat(media.bridges.get("Café 1"))
                .extracting(BridgePlan::layout, BridgePlan::recording, BridgePlan::pinnedLeg)
                .containsExactly(Layout.GRID, true, call.id()));
    media.tell("Café 1", BridgeEvent.Type.RECORDING_STARTED, List.of(), "Café 1.mp4");
    media.tell("Café 1", BridgeEvent.Type.SPEAKER, List.of(call.id()), "");
    eventually(
        () ->
            assertThat(api.object(200, "GET", bridge, null).getString("speaker_id"))
                .isEqualTo(call.id()));

    api.object(200, "PATCH", member, "{'muted':true,'volume':0.5,'position':[1,0,0]}");
    eventually(() -> assertThat(media.legs.get(call.id()).participant().volume()).isEqualTo(0.5));
    assertThat(
            api.object(200, "GET", member, null).getJsonObject("audio_stream").getString("codec"))
        .isEqualTo("pcmu");
    api.call(TOKEN, 200, "GET", bridge + "/snapshot", null);

    api.object(404, "PUT", bridge + "/playback", "{'file':'missing.wav'}");
    assertThat(
            api.object(200, "PUT", bridge + "/playback", "{'file':'a.wav'}").getString("playing"))
        .isEqualTo("a.wav");
    api.call(TOKEN, 204, "DELETE", bridge + "/playback", null);

    assertThat(
            api.object(502, "POST", bridge + "/participants", "{'uri':'busy'}")
                .getValue("sip_status"))
        .isEqualTo(486);
    String callee =
        api.object(201, "POST", bridge + "/participants", "{'uri':'eve'}").getString("id");
    assertThat(new JsonArray(api.call(TOKEN, 200, "GET", bridge + "/participants", null)))
        .hasSize(2);
    api.call(TOKEN, 204, "DELETE", bridge + "/participants/" + callee, null);
    eventually(() -> assertThat(rig.dialed.get(0).hungUp).isEqualTo("ejected"));
  }

  @Test
  void nothingWorksWithoutTheTokenAndAParticipantReachesOnlyTheirOwnCall() {
    FakeCall ann = rig.join(other, "7", null);
    FakeCall bob = rig.join(other, "7", null);
    String token = rig.get(ann.seat::token);
    String own = "/bridges/7/participants/" + ann.id();
    api.call(token, 200, "PATCH", own, "{'muted':true}");
    for (String operation : api.operations()) {
      String method = operation.substring(0, operation.indexOf(' '));
      String path =
          operation
              .substring(method.length() + 1)
              .replace("{bridge}", "7")
              .replace("{participant}", bob.id());
      api.call(null, 401, method, path, null);
      api.call(TOKEN + "x", 401, method, path, null);
      api.call(bob.id() + token.substring(token.indexOf('.')), 401, method, path, null);
      api.call(token, 403, method, path, null);
    }
    api.call(token, 403, "PATCH", own, "{'volume':4}");
    api.call(token, 204, "DELETE", own, null);
    eventually(() -> assertThat(send(token, "GET", own)).isEqualTo(401));
    assertThat(bob.hungUp).isNull();
  }

  @Test
  void withoutAnApiTokenTheApiIsOff() {
    try (Rig off = new Rig("")) {
      off.media("media");
      int offPort = serve(off);
      for (String token : new String[] {null, "", TOKEN}) {
        assertThat(CheckedClient.send(offPort, token, "GET", "/bridges", null).statusCode())
            .isEqualTo(401);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          POST  | /bridges      | {}                                       | id
          POST  | /bridges      | {'id':'lobby:1'}                         | id
          POST  | /bridges      | {'id':'x','pin':1234}                    | pin
          POST  | /bridges      | {'id':'x','pin_code':'1'}                | pin_code
          POST  | /bridges      | {'id':'x','pin':'1','moderator_pin':'1'} | moderator_pin
          POST  | /bridges      | {'id':'x','max_participants':-1}         | max_participants
          POST  | /bridges      | {'id':'x','settings':{'video-fps':0}}    | settings.video-fps
          POST  | /bridges      | {'id':'x','settings':{'api-token':'a'}}  | settings.api-token
          POST  | /bridges      | {'id':'x','settings':{'record-folder':'a'}} | settings.record-folder
          PATCH | /bridges/hall | {'locked':true,'layout':'mosaic'}        | layout
          PATCH | /bridges/hall | {'locked':true,'pinned_id':'nobody'}     | pinned_id
          POST  | /bridges/hall/participants | {'uri':'a','video':1}       | video
          POST  | /bridges      | {'id':'x','pin':'1','pin':null}          |
          POST  | /bridges      | {'id':'x'                                |
          POST  | /bridges      | []                                       |
          POST  | /bridges      | {'id':[[[[[[[[[[]]]]]]]]]]}              |
          """)
  void aBadBodyIsNamedAndChangesNothing(String method, String path, String body, String field) {
    assertThat(api.object(400, method, path, body).getString("field")).isEqualTo(field);
    assertThat(api.object(200, "GET", "/bridges/hall", null).getBoolean("locked")).isFalse();
    api.object(404, "GET", "/bridges/x", null);
  }

  @Test
  void createdBridgesAreLimited() {
    try (Rig crowded = new Rig("api-token = " + TOKEN)) {
      crowded.media("media");

      Catalog catalog = new Catalog(Settings.defaults(), new Secrets(Settings.defaults()));
      crowded.run(
          () ->
              crowded
                  .vertx
                  .sharedData()
                  .<String, String>getAsyncMap("telepresence.bridges")
                  .onSuccess(
                      map ->
                          IntStream.range(1, BridgeRoutes.MAX_CREATED_BRIDGES)
                              .forEach(
                                  i ->
                                      map.put(
                                          "b" + i,
                                          Json.encode(catalog.idle("b" + i, Definition.OPEN))))));
      CheckedClient client = new CheckedClient(serve(crowded));
      client.object(201, "POST", "/bridges", "{'id':'last'}");
      client.object(409, "POST", "/bridges", "{'id':'one more'}");
    }
  }

  @Test
  void otherMistakesHaveTheirOwnStatus() {
    api.object(413, "POST", "/bridges", "{'id':'" + "x".repeat(Exchange.MAX_BODY_BYTES) + "'}");
    api.object(400, "POST", "/bridges", null);
    api.object(409, "POST", "/bridges", "{'id':'hall'}");
    api.object(404, "DELETE", "/bridges/hall/participants/nobody", null);
    assertThat(send(TOKEN, "PUT", "/bridges")).isEqualTo(405);
    assertThat(send(TOKEN, "GET", "/teapots")).isEqualTo(404);
  }

  @Test
  void aReaderThatFallsBehindIsDroppedWhileAnotherGetsEverything() throws IOException {
    rig.join(other, "8", null);
    try (Socket stalled = openEvents("?bridge_id=8");
        Socket brisk = openEvents("?bridge_id=8")) {
      BufferedReader lines = lines(brisk);
      String name = "n".repeat(10_000);
      for (int i = 0; i < 100; i++) {
        media.tell("8", BridgeEvent.Type.RECORDING_STARTED, List.of(), name + i);
        assertThat(nextEvent(lines).getString("file")).isEqualTo(name + i);
      }
      assertThat(rig.metrics.get("telepresence.event.readers.dropped").counter().count()).isOne();
      // The end of the stream comes, and without the backlog.
      assertThat(stalled.getInputStream().readAllBytes().length)
          .isLessThan(EventStreams.MAX_BACKLOG_BYTES);
    }
  }

  @Test
  void aMalformedQueryIsRefused() throws IOException {
    try (Socket reader = requestEvents("?bridge_id=100%")) {
      assertThat(lines(reader).readLine()).contains("400");
    }
  }

  @Test
  void readersAreLimited() throws IOException {
    List<Socket> readers = new ArrayList<>();
    try {
      while (readers.size() <= EventStreams.MAX_READERS) {
        readers.add(requestEvents(""));
      }
      assertThat(lines(readers.get(EventStreams.MAX_READERS)).readLine()).contains("503");
    } finally {
      for (Socket reader : readers) {
        reader.close();
      }
    }
    eventually(
        () -> {
          try (Socket again = requestEvents("")) {
            assertThat(lines(again).readLine()).contains("200");
          }
        });
  }

  private static int serve(Rig on) {
    Conferences conferences = on.signaling("api");
    return on.run(
            () -> {
              Router router = Router.router(on.vertx);
              conferences.mount(router);
              return on.vertx
                  .createHttpServer(new HttpServerOptions().setSendBufferSize(16_384))
                  .requestHandler(router)
                  .listen(0, "127.0.0.1");
            })
        .actualPort();
  }

  private static int send(String token, String method, String path) {
    return CheckedClient.send(port, token, method, path, null).statusCode();
  }

  private static Socket requestEvents(String query) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(16_384);
    socket.setSoTimeout(40_000);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    String request = "GET /api/v1/events%s HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\n\r\n";
    socket.getOutputStream().write(request.formatted(query, TOKEN).getBytes(UTF_8));
    // The first byte of the answer shows that the request has been dealt with.
    assertThat(socket.getInputStream().read()).isEqualTo('H');
    return socket;
  }

  private static Socket openEvents(String query) throws IOException {
    Socket socket = requestEvents(query);
    assertThat(socket.getInputStream().readNBytes(11)).asString(UTF_8).endsWith("200");
    return socket;
  }

  private static BufferedReader lines(Socket socket) throws IOException {
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
  }

  private static List<String> readEvents(Socket socket, int count) throws IOException {
    BufferedReader lines = lines(socket);
    List<String> types = new ArrayList<>();
    while (types.size() < count) {
      JsonObject event = nextEvent(lines);
      api.checkEvent(event);
      types.add(event.getString("type"));
    }
    return types;
  }

  private static JsonObject nextEvent(BufferedReader lines) throws IOException {
    String line = lines.readLine();
    while (!line.startsWith("data: ")) {
      line = lines.readLine();
    }
    return new JsonObject(line.substring("data: ".length()));
  }
}
