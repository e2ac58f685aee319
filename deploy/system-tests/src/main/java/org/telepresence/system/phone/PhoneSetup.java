package org.telepresence.system.phone;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Scene;
import org.telepresence.system.av.Sound;
import org.telepresence.system.av.TestCard;
import org.telepresence.system.av.VideoCodec;
import org.telepresence.system.process.Product;

/** What kind of {@link Phone} to make. At first: UDP, PCMU at 20 ms, silence, no video. */
public final class PhoneSetup {
  final String user;
  final List<String> headers = new ArrayList<>();
  String displayName;
  boolean tcp;
  AudioCodec audioCodec = AudioCodec.PCMU;
  int ptimeMs = 20;
  Sound sound = Sound.SILENCE;
  VideoCodec videoCodec = VideoCodec.VP8;
  @Nullable Scene scene;
  @Nullable Scene slides;
  int fps = 15;
  boolean feedback = true;
  boolean rtcpMux;
  UnaryOperator<String> sdpEdit = UnaryOperator.identity();
  private Consumer<Phone> preparation = phone -> {};

  PhoneSetup(String user) {
    this.user = user;
    this.displayName = user;
  }

  public PhoneSetup displayName(String name) {
    displayName = name;
    return this;
  }

  /** Adds a line such as {@code "TP-BridgePin: 1234"} to the INVITE. */
  public PhoneSetup header(String line) {
    headers.add(line);
    return this;
  }

  public PhoneSetup tcp() {
    tcp = true;
    return this;
  }

  public PhoneSetup audio(AudioCodec codec) {
    audioCodec = codec;
    return this;
  }

  public PhoneSetup ptime(int ms) {
    ptimeMs = ms;
    return this;
  }

  public PhoneSetup tone(int hz) {
    return sound(Sound.tone(hz));
  }

  public PhoneSetup sound(Sound sent) {
    sound = sent;
    return this;
  }

  /** Sends a qvga {@link TestCard} of this colour. */
  public PhoneSetup video(VideoCodec codec, Color color) {
    return video(codec, new TestCard(color));
  }

  public PhoneSetup video(VideoCodec codec, Scene sent) {
    videoCodec = codec;
    scene = sent;
    return this;
  }

  /** Adds a second video line, {@code a=content:slides}, in the codec of the first. */
  public PhoneSetup slides(Scene sent) {
    slides = sent;
    return this;
  }

  public PhoneSetup fps(int rate) {
    fps = rate;
    return this;
  }

  /** Plain RTP/AVP for video: no {@code rtcp-fb} is offered and none is sent unasked. */
  public PhoneSetup withoutFeedback() {
    feedback = false;
    return this;
  }

  public PhoneSetup rtcpMux() {
    rtcpMux = true;
    return this;
  }

  /** Rewrites every description that the phone sends. */
  public PhoneSetup editSdp(UnaryOperator<String> edit) {
    sdpEdit = edit;
    return this;
  }

  /** Acts on the phone before it sends anything, for example to impair its links. */
  public PhoneSetup prepare(Consumer<Phone> action) {
    preparation = preparation.andThen(action);
    return this;
  }

  /** Calls a bridge; anything but 200 is a failure. */
  public Phone call(Product product, String bridge) {
    Phone phone = open(product);
    int status = phone.dial(bridge).status();
    if (status != 200) {
      phone.close();
      throw new AssertionError(user + " was refused:\n" + phone.call().response());
    }
    return phone;
  }

  /** Makes the phone without calling. */
  public Phone open(Product product) {
    return open(product.port(tcp ? "tcp" : "udp"));
  }

  /** Makes a phone whose SIP goes to a loopback port, such as a proxy's. */
  public Phone open(int serverPort) {
    Phone phone = new Phone(this, serverPort);
    preparation.accept(phone);
    return phone;
  }
}
