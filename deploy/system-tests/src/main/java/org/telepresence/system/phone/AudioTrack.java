package org.telepresence.system.phone;

import java.nio.ShortBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.av.AudioCodec;
import org.telepresence.system.av.Recording;
import org.telepresence.system.av.Sound;
import org.telepresence.system.process.Wait;
import org.telepresence.system.rtp.RtpPacket;
import org.telepresence.system.rtp.RtpSession;
import org.telepresence.system.wire.Timer;

/** A phone's microphone, keypad and ear. */
public final class AudioTrack extends Track {
  /** A received packet and its sound. */
  public record Heard(RtpPacket packet, Recording sound) {}

  private static final String KEYS = "0123456789*#ABCD";
  private static final int EVENT_TYPE = 101;
  private static final int KEY_PACKETS = 5;
  private static final long DECODER_WARM_UP_NS = 200_000_000;

  private final AudioCodec codec;
  private final int ptimeMs;
  private final AudioCodec.Coder encoder;
  private final Queue<Integer> keys = new ConcurrentLinkedQueue<>();
  private volatile Sound sound = Sound.SILENCE;
  private volatile List<byte[]> encoded = List.of();
  private volatile int receiveType;
  private volatile int eventType = -1;
  private @Nullable Future<?> clock;
  private boolean closed;
  private long startNs;
  private long ticks;
  private int keyTicks;

  AudioTrack(AudioCodec codec, int ptimeMs, RtpSession session, boolean rtcpMux) {
    super("audio", session, rtcpMux);
    this.codec = codec;
    this.ptimeMs = ptimeMs;
    this.encoder = codec.open(ptimeMs);
  }

  public void play(Sound next) {
    sound = next;
    encoded = List.of();
  }

  /** Sends ready payloads in a loop, one every ptime. */
  public void play(List<byte[]> payloads) {
    encoded = payloads;
  }

  /** Presses keys (RFC 4733) and returns when the last is released. */
  public void press(String digits) {
    if (eventType < 0) {
      throw new AssertionError("telephone-event was not negotiated");
    }
    digits.chars().forEach(digit -> keys.add(KEYS.indexOf(digit)));
    Wait.until("the keys to be sent", keys::isEmpty);
  }

  /** What arrives during a window that starts now; empty if nothing does. */
  public Recording listen(Duration window) {
    long fromNs = System.nanoTime();
    Wait.pass(window);
    return heardSince(fromNs);
  }

  /**
   * What has arrived since a {@link System#nanoTime}. Packets are laid out by their timestamps, so
   * a lost one is silence, and the time before a new source's first packet is silence too.
   */
  public Recording heardSince(long fromNs) {
    List<Heard> packets = decodeSince(fromNs);
    int capacity = frames(System.nanoTime() - fromNs) + 4 * codec.sampleRate;
    ShortBuffer out = ShortBuffer.allocate(capacity * codec.channels);
    RtpPacket anchor = null;
    int anchorFrame = 0;
    int end = 0;
    for (Heard heard : packets) {
      RtpPacket packet = heard.packet();
      if (anchor == null || anchor.ssrc() != packet.ssrc()) {
        anchor = packet;
        anchorFrame = frames(packet.timeNs() - packets.get(0).packet().timeNs());
      }
      int ticksLater = packet.timestamp() - anchor.timestamp();
      long at =
          (anchorFrame + (long) ticksLater * codec.sampleRate / codec.clockRate) * codec.channels;
      short[] samples = heard.sound().samples();
      if (at >= 0 && at + samples.length <= out.capacity()) {
        out.put((int) at, samples);
        end = Math.max(end, (int) at + samples.length);
      }
    }
    return new Recording(Arrays.copyOf(out.array(), end), codec.sampleRate, codec.channels);
  }

  /** Decodes each packet that has arrived since a {@link System#nanoTime}. */
  public List<Heard> decodeSince(long fromNs) {
    List<Heard> heard = new ArrayList<>();
    try (AudioCodec.Coder decoder = codec.open(ptimeMs)) {
      for (RtpPacket packet : session.packetsSince(fromNs - DECODER_WARM_UP_NS)) {
        if (packet.payloadType() == receiveType && packet.payload().length > 0) {
          short[] samples = decoder.decode(packet.payload());
          heard.add(new Heard(packet, new Recording(samples, codec.sampleRate, codec.channels)));
        }
      }
    }
    heard.removeIf(each -> each.packet().timeNs() < fromNs);
    return heard;
  }

  public AudioCodec codec() {
    return codec;
  }

  @Override
  Optional<Integer> payloadType(Sdp.Media remote) {
    boolean implied = codec.payloadType < 96 && remote.formats().contains("" + codec.payloadType);
    return implied
        ? Optional.of(codec.payloadType)
        : remote.payloadTypes(codec.encoding).stream().findFirst();
  }

  @Override
  List<String> lines(Optional<Sdp.Media> offer) {
    int type = offer.flatMap(this::payloadType).orElse(codec.payloadType);
    int events = offer.map(this::eventTypeOf).orElse(EVENT_TYPE);
    receiveType = type;
    List<String> lines = new ArrayList<>();
    lines.add("m=audio " + session.port() + " RTP/AVP " + type + (events < 0 ? "" : " " + events));
    lines.add("a=rtpmap:" + type + " " + codec.encoding);
    if (codec.channels == 2) {
      lines.add("a=fmtp:" + type + " stereo=1;sprop-stereo=1");
    }
    if (events >= 0) {
      lines.add("a=rtpmap:" + events + " telephone-event/" + codec.clockRate);
      lines.add("a=fmtp:" + events + " 0-15");
    }
    lines.add("a=ptime:" + ptimeMs);
    return lines;
  }

  @Override
  synchronized void negotiated(Sdp.Media remote) {
    eventType = eventTypeOf(remote);
    if (clock == null) {
      // Like a microphone's, a packet holds the sound that has just passed.
      startNs = System.nanoTime() - ptimeMs * 1_000_000L;
      clock = Timer.PACKETS.every(ptimeMs * 1_000_000L, this::tick);
    }
  }

  @Override
  synchronized void close() {
    if (clock != null) {
      clock.cancel(false);
    }
    if (!closed) {
      closed = true;
      encoder.close();
      session.close();
    }
  }

  private int eventTypeOf(Sdp.Media remote) {
    return remote.payloadTypes("telephone-event/" + codec.clockRate).stream()
        .findFirst()
        .orElse(-1);
  }

  private int frames(long spanNs) {
    return (int) (spanNs * codec.sampleRate / 1_000_000_000);
  }

  private synchronized void tick() {
    long tick = ticks++;
    if (closed || !isSending()) {
      return;
    }
    int step = codec.clockRate * ptimeMs / 1000;
    int timestamp = session.timestampAt(startNs) + (int) (tick * step);
    Integer key = keys.peek();
    if (key != null && keyTicks < KEY_PACKETS) {
      sendKey(key, timestamp - keyTicks * step, (keyTicks + 1) * step);
    } else {
      session.send(sendType(), tick == 0, timestamp, payload(tick));
    }
    if (key != null && ++keyTicks == 2 * KEY_PACKETS) {
      keyTicks = 0;
      keys.remove();
    }
  }

  private byte[] payload(long tick) {
    List<byte[]> ready = encoded;
    if (!ready.isEmpty()) {
      return ready.get((int) (tick % ready.size()));
    }
    long ptimeNs = ptimeMs * 1_000_000L;
    return encoder.encode(
        sound.sample(startNs + tick * ptimeNs, codec.sampleRate, codec.channels, frames(ptimeNs)));
  }

  /** RFC 4733, 2.5.1.4: the last packet of a key is sent three times. */
  private void sendKey(int key, int timestamp, int duration) {
    boolean last = keyTicks == KEY_PACKETS - 1;
    byte[] event = {
      (byte) key, (byte) (last ? 0x8a : 0x0a), (byte) (duration >> 8), (byte) duration
    };
    for (int copies = last ? 3 : 1; copies > 0; copies--) {
      session.send(eventType, keyTicks == 0, timestamp, event);
    }
  }
}
