package org.telepresence.presentation;

import static java.awt.Color.BLUE;
import static java.awt.Color.RED;
import static java.awt.Color.WHITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.telepresence.presentation.Documents.assertColour;
import static org.telepresence.presentation.Documents.slide;

import com.sun.net.httpserver.HttpServer;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.telepresence.common.presentation.PresentationBus;
import org.telepresence.common.presentation.PresentationBus.DeckRef;
import org.telepresence.presentation.office.Landlock;

/** Conversion by real LibreOffice, here on a port; the system tests use its pipe. */
class LibreOfficeTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  @TempDir static Path base;
  private static int port;
  private static Rig rig;

  @BeforeAll
  static void start() throws Exception {
    try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    rig =
        new Rig(
            base,
            Map.of(
                "presentation-sharing-max-pages",
                "30",
                "presentation-sharing-process-local-port",
                String.valueOf(port)));
  }

  @AfterAll
  static void stoppingTheServiceEndsLibreOffice() {
    List<ProcessHandle> office = Rig.children("port=" + port);
    rig.close();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> office.stream().noneMatch(process -> process.info().command().isPresent()));
  }

  @Test
  void convertsADeckOnTheConfiguredPort() throws IOException {
    DeckRef deck = rig.upload("Présentation 日本.odp", Documents.odp(slide("red") + slide("blue")));
    assertThat(rig.open(deck)).isEqualTo(2);
    assertColour(rig.show(deck, 0, 0), 0.5, 0.5, RED);
    assertColour(rig.show(deck, 1, 1), 0.5, 0.5, BLUE);
    try (Socket office = new Socket(LOOPBACK, port)) {
      assertThat(office.isConnected()).isTrue();
    }
  }

  @Test
  void theFirstSlideOfALongDeckIsExportedAlone() throws IOException {
    DeckRef deck = rig.upload("long.odp", Documents.odp(slide("red") + slide("blue").repeat(29)));
    rig.ask(PresentationBus.OPEN, deck);
    assertColour(rig.show(deck, 0, 0), 0.5, 0.5, RED);
    assertThat(base.resolve(".work/node").resolve(deck.deckId()).resolve("first.pdf")).exists();
    assertThat(rig.open(deck)).isEqualTo(30);
    assertColour(rig.show(deck, 29, 1), 0.5, 0.5, BLUE);
  }

  @Test
  void convertsPlainText() {
    assertThat(rig.open(rig.upload("notes.txt", "one\fzwei".getBytes(UTF_8)))).isEqualTo(2);
  }

  @Test
  void badDocumentsAreRefusedWithAReason() throws IOException {
    byte[] deck = Documents.odp(slide("red"));
    String encryption =
        """
        <m:encryption-data m:checksum-type='SHA1/1K' m:checksum='AAAAAAAAAAAAAAAAAAAAAAAAAAA='>
        <m:algorithm m:algorithm-name='Blowfish CFB' m:initialisation-vector='AAAAAAAAAAA='/>
        <m:key-derivation m:key-derivation-name='PBKDF2' m:iteration-count='1024'
            m:salt='AAAAAAAAAAAAAAAAAAAAAA=='/></m:encryption-data>
        """;
    assertRefused("cut.odp", Arrays.copyOf(deck, deck.length / 2), "damaged");
    assertRefused("words.pptx", "PK\3\4 and then words".getBytes(UTF_8), "damaged");
    assertRefused(
        "secret.odp",
        Documents.openDocument("presentation", "", "", encryption, Map.of()),
        "password");
    assertRefused("long.odp", Documents.odp(slide("red").repeat(31)), "more than 30 pages");
    assertRefused("long.txt", "page\f".repeat(50).getBytes(UTF_8), "more than 30 pages");
  }

  @Test
  void linksAreNotFollowed(@TempDir Path folder) throws IOException {
    Path picture = Files.write(folder.resolve("private.png"), Documents.image("png", 8, 8));
    Path text = Files.writeString(folder.resolve("private.txt"), "line\n".repeat(300));
    List<String> requests = new CopyOnWriteArrayList<>();
    HttpServer server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(exchange.getRequestURI().toString());
          exchange.sendResponseHeaders(404, -1);
          exchange.close();
        });
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort();
      DeckRef deck =
          rig.upload(
              "links.odp",
              Documents.odp(linkedPicture(picture.toUri()) + linkedPicture(url + "/a.png")));
      assertThat(rig.open(deck)).isEqualTo(2);
      BufferedImage local = rig.show(deck, 0, 0);

      String sections = linkedSection("a", text.toUri()) + linkedSection("b", url + "/b.txt");
      byte[] letter = Documents.openDocument("text", "", sections, "", Map.of());
      assertThat(rig.open(rig.upload("links.odt", letter))).isEqualTo(1);
      assertThat(requests).isEmpty();

      assumeTrue(Landlock.available(), "without Landlock, LibreOffice reads local pictures");
      assertColour(local, 0.3, 0.5, WHITE);
    } finally {
      server.stop(0);
    }
  }

  @Test
  void macrosAreNotRun(@TempDir Path folder) throws IOException {
    Path mark = folder.resolve("ran");
    String onLoad =
        """
        <office:scripts xmlns:ooo='http://openoffice.org/2004/office'><office:event-listeners>
        <script:event-listener script:language='ooo:StarBasic' script:event-name='office:load-finished'
          script:macro-name='document:Standard.M.Main'/>
        </office:event-listeners></office:scripts>
        """;
    Map<String, String> basic =
        Map.of(
            "Basic/script-lc.xml",
            "<l:libraries xmlns:l='http://openoffice.org/2000/library'>"
                + "<l:library l:name='Standard' l:link='false' l:readonly='false'/></l:libraries>",
            "Basic/Standard/script-lb.xml",
            "<l:library xmlns:l='http://openoffice.org/2000/library' l:name='Standard'>"
                + "<l:element l:name='M'/></l:library>",
            "Basic/Standard/M.xml",
            "<s:module xmlns:s='http://openoffice.org/2000/script' s:name='M' s:language='StarBasic'>"
                + ("Sub Main\nMkDir \"" + mark + "\"\nEnd Sub</s:module>"));
    byte[] deck = Documents.openDocument("presentation", onLoad, slide("red"), "", basic);
    assertThat(rig.open(rig.upload("macro.odp", deck))).isEqualTo(1);
    assertThat(mark).doesNotExist();
  }

  @Test
  void aKilledLibreOfficeIsStartedAgainUnasked() throws IOException {
    byte[] deck = Documents.odp(slide("red"));
    rig.open(rig.upload("before.odp", deck));
    List<ProcessHandle> killed = Rig.children("soffice.bin");
    assertThat(killed).isNotEmpty().allMatch(ProcessHandle::destroyForcibly);
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> !killed.containsAll(Rig.children("soffice.bin")));
    assertThat(rig.open(rig.upload("after.odp", deck))).isEqualTo(1);
  }

  private static String linkedPicture(Object url) {
    return "<draw:page><draw:frame%s><draw:image xlink:href='%s'/></draw:frame></draw:page>"
        .formatted(Documents.COVER, url);
  }

  private static String linkedSection(String name, Object url) {
    return "<text:section text:name='%s'><text:section-source xlink:href='%s'/><text:p/></text:section>"
        .formatted(name, url);
  }

  private static void assertRefused(String name, byte[] bytes, String reason) {
    assertThatThrownBy(() -> rig.open(rig.upload(name, bytes)), name).hasMessageContaining(reason);
  }
}
