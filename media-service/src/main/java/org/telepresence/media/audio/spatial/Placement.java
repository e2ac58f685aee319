package org.telepresence.media.audio.spatial;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.media.Participant.Vector;
import org.telepresence.media.audio.mixer.Pivot;
import org.telepresence.media.audio.mixer.Voice;

/** Where one caller is in a 3D bridge. Every listener is at the origin and looks along -z. */
public final class Placement implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Placement.class);
  private static final Vector STILL = new Vector(0, 0, 0);
  private static final Vector AHEAD = new Vector(0, 0, -1);
  private static final double EDGE_AZIMUTH = Math.toRadians(60);
  private static final double EDGE_ELEVATION = Math.toRadians(15);

  /** Distance makes a voice softer, but never inaudible. */
  private static final float FAR_GAIN = 0.25f;

  /** In metres a second: a Doppler shift of about 10%. */
  private static final float MAX_SPEED = 30;

  /** A device is kept this long after its voice has left the mix. */
  private static final int LINGER_MS = 10_000;

  private final Pivot pivot;
  private final Executor devices;
  private final Voice silence;
  private Vector seat = AHEAD;
  private @Nullable Vector chosen;
  private Vector velocity = STILL;
  private @Nullable CompletableFuture<MovingSource> source;
  private int idleMs;

  /** The executor opens and closes devices, one at a time and in order. */
  public Placement(Pivot pivot, Executor devices) {
    this.pivot = pivot;
    this.devices = devices;
    silence = new Voice(pivot);
    silence.set(new float[Binaural.OUTPUT.samples(pivot.tickMs())], Binaural.OUTPUT);
  }

  /** A position that is null or not finite leaves the caller at their tile. */
  public void choose(@Nullable Vector position, @Nullable Vector wantedVelocity) {
    chosen = position != null && Double.isFinite(length(position)) ? position : null;
    velocity =
        wantedVelocity != null && Double.isFinite(length(wantedVelocity))
            ? within(wantedVelocity, MAX_SPEED)
            : STILL;
  }

  /** The picture is an arc in front of the listener; y runs down it. */
  public void seatAt(float x, float y) {
    double azimuth = x * EDGE_AZIMUTH;
    double elevation = -y * EDGE_ELEVATION;
    double level = Math.cos(elevation);
    Vector onArc =
        new Vector(
            (float) (level * Math.sin(azimuth)),
            (float) Math.sin(elevation),
            (float) (-level * Math.cos(azimuth)));
    seat = Double.isFinite(length(onArc)) ? onArc : AHEAD;
  }

  /** What distance leaves of the voice. It applies to mono listeners too. */
  public float gain() {
    return chosen == null ? 1 : Math.max(FAR_GAIN, (float) (1 / Math.max(1, length(chosen))));
  }

  /**
   * Gives this tick's voice its sound for two ears; null while the caller is out of the mix. Stereo
   * listeners miss it for the few milliseconds that a device takes to open, and get it unplaced if
   * none will.
   */
  public void render(@Nullable Voice voice) {
    if (voice == null) {
      idleMs = Math.min(LINGER_MS, idleMs + pivot.tickMs());
      if (idleMs == LINGER_MS) {
        close();
      }
      return;
    }
    idleMs = 0;
    if (source == null) {
      source = CompletableFuture.supplyAsync(this::open, devices);
    }
    if (!source.isDone()) {
      voice.setBinaural(silence);
    } else if (source.isCompletedExceptionally()) {
      voice.setBinaural(null);
    } else {
      MovingSource open = source.join();
      open.place(chosen == null ? seat : chosen, velocity);
      voice.setBinaural(open.render(voice.in(Binaural.INPUT)));
    }
  }

  @Override
  public void close() {
    CompletableFuture<MovingSource> closing = source;
    source = null;
    if (closing != null) {
      devices.execute(
          () -> {
            if (!closing.isCompletedExceptionally()) {
              closing.join().close();
            }
          });
    }
  }

  private MovingSource open() {
    try {
      return new MovingSource(pivot);
    } catch (LinkageError | IllegalStateException e) {
      LOG.error("A voice is mixed without its 3D position: {}", e.toString());
      throw e;
    }
  }

  /** The vector, shortened if need be. */
  static Vector within(Vector vector, float most) {
    double scale = Math.min(1, most / length(vector));
    return new Vector(
        (float) (vector.x() * scale), (float) (vector.y() * scale), (float) (vector.z() * scale));
  }

  static double length(Vector vector) {
    return Math.hypot(Math.hypot(vector.x(), vector.y()), vector.z());
  }
}
