package org.telepresence.system.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.Color;
import java.net.Inet4Address;
import java.net.NetworkInterface;
import java.net.SocketException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.telepresence.system.agent.Call;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.agent.UserAgent;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.peers.Baresip;
import org.telepresence.system.peers.BaresipSetup;
import org.telepresence.system.phone.Phone;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;

/** baresip, encrypted in each way that it knows, talks with a plain phone. */
class SecureCallsTest {
  private static final int BARESIP_HZ = 700;
  private static final int PHONE_HZ = 440;
  private static Product product;

  @BeforeAll
  static void start() {
    product = Product.configure().set("video-layout", "grid").start();
  }

  @AfterAll
  static void stop() {
    product.close();
  }

  @Test
  void sdesOverTls() {
    String log = talk(baresip("srtp").account(";mediaenc=srtp-mand"), "tls", "1");

    assertThat(log).contains("SRTP is Enabled");
  }

  @Test
  void dtlsWithAHandshakeForRtcpToo() {
    String log = talk(baresip("dtls_srtp").account(";mediaenc=dtls_srtp"), "tls", "2");

    assertThat(log).contains("DTLS-SRTP complete (audio/RTP)", "DTLS-SRTP complete (audio/RTCP)");
  }

  @Test
  void iceWithoutBundleCarriesEncryptedSoundAndPicture() throws SocketException {
    // The packets still pass over the loopback device only, as both ends are on this host.
    assumeTrue(
        NetworkInterface.networkInterfaces()
            .flatMap(NetworkInterface::inetAddresses)
            .anyMatch(own -> own instanceof Inet4Address && !own.isLoopbackAddress()),
        "baresip makes no ICE candidate of a loopback address");
    BaresipSetup setup =
        baresip("dtls_srtp", "ice", "vp8")
            .video(Color.GREEN)
            .account(";mediaenc=dtls_srtp;medianat=ice");
    try (Phone phone =
            Phone.named("phone")
                .tone(PHONE_HZ)
                .video(VideoCodec.VP8, Color.RED)
                .call(product, "3");
        Baresip baresip = setup.start().call(product, "udp", "3")) {
      baresip.awaitTones(PHONE_HZ);
      phone.awaitTones(BARESIP_HZ);
      phone.awaitColors(Color.GREEN);
      baresip.awaitPicture("the phone", picture -> picture.shows(Color.RED));
      baresip.program().awaitLog("connectivity check is complete");
    }
  }

  @Test
  void aCertificateThatIsNotTheOneInTheSdpEndsTheCall() {
    String pem = Folders.temporary("impostor").resolve("both.pem").toString();
    Program.run(
        ("openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=impostor"
                + " -keyout %s -out %s".formatted(pem, pem))
            .split(" "));
    String offer =
        Sdp.describe(
            1,
            "m=audio " + Ports.free() + " UDP/TLS/RTP/SAVP 0",
            "a=rtcp-mux",
            "a=setup:active",
            "a=fingerprint:sha-256 " + "AB:".repeat(31) + "AB");
    try (UserAgent agent = UserAgent.udp(product.port("udp"), "impostor");
        Call call = agent.invite("4", offer);
        Program client =
            Program.start(
                "openssl s_client -dtls1_2 -use_srtp SRTP_AES128_CM_SHA1_80 -cert %s -connect %s:%d"
                    .formatted(pem, Ports.LOOPBACK, call.remoteSdp().audio().address().getPort())
                    .split(" "))) {
      call.awaitRequest("BYE");
      client.awaitLog("bad certificate");
      product.program().awaitLog("does not match the SDP's fingerprint");
    }
  }

  private static BaresipSetup baresip(String... modules) {
    return Baresip.named("baresip").tone(BARESIP_HZ).modules("opus").modules(modules);
  }

  private static String talk(BaresipSetup setup, String transport, String bridge) {
    try (Phone phone = Phone.named("phone").tone(PHONE_HZ).call(product, bridge);
        Baresip baresip = setup.start().call(product, transport, bridge)) {
      baresip.awaitTones(PHONE_HZ);
      phone.awaitTones(BARESIP_HZ);
      return baresip.program().log();
    }
  }
}
