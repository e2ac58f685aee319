package org.telepresence.media.audio.spatial;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Participant.Vector;
import org.telepresence.media.audio.mixer.Pivot;
import org.telepresence.media.audio.mixer.Voice;

/** Where one caller is in a 3D bridge. Every listener is at the origin and looks along -z. */
public final class Placement implements AutoCloseable {
  private static final Vector STILL = new Vector(0, 0, 0);
  private static final Vector AHEAD = new Vector(0, 0, -1);
  private static final double EDGE_AZIMUTH = Math.toRadians(60);
  private static final double EDGE_ELEVATION = Math.toRadians(15);

  /** Distance makes a voice softer, but never inaudible. */
  private static final float FAR_GAIN = 0.25f;

  /** In metres a second: a Doppler shift of about 10%. */
  private static final float MAX_SPEED = 30;

  /** A device is kept this long after its voice has left the mix. */
  private static final int LINGER_MS = 5000;

  private final Pivot pivot;
  private Vector seat = AHEAD;
  private @Nullable Vector chosen;
  private Vector velocity = STILL;
  private @Nullable MovingSource source;
  private int idleMs;

  public Placement(Pivot pivot) {
    this.pivot = pivot;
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

  /** Gives this tick's voice its sound for two ears; null while the caller is out of the mix. */
  public void render(@Nullable Voice voice) {
    if (voice != null) {
      if (source == null) {
        source = new MovingSource(pivot);
      }
      source.place(chosen == null ? seat : chosen, velocity);
      voice.setBinaural(source.render(voice.in(Binaural.INPUT)));
      idleMs = 0;
    } else if (source != null) {
      idleMs += pivot.tickMs();
      if (idleMs >= LINGER_MS) {
        close();
      }
    }
  }

  @Override
  public void close() {
    if (source != null) {
      source.close();
      source = null;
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
