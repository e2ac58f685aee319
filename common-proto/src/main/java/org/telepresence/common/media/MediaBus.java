package org.telepresence.common.media;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.bus.Command;
import org.telepresence.common.bus.Done;
import org.telepresence.common.bus.Topic;

/**
 * What a media node serves and publishes. A command for an older epoch than the node's is refused
 * as {@code STALE}; one for a bridge or leg that the node lacks, as {@code NOT_FOUND}, except that
 * closing what is absent succeeds.
 */
public final class MediaBus {
  /** A bridge in one epoch. */
  public record BridgeRef(String id, long epoch) {}

  /** A leg. Its id is unique in the cluster. */
  public record LegRef(String legId) {}

  /** Creates the leg if need be. One that no {@link PutLeg} follows is freed after a minute. */
  public record Reserve(String legId, String callId, List<TransportRequest> transports) {}

  /**
   * The state that a reserved leg is to have. Naming another bridge on the same node moves the leg
   * there with its transports, as from a lobby.
   *
   * @param chime whether the others hear this leg join; false when a bridge is rebuilt
   */
  public record PutLeg(
      BridgeRef bridge, String legId, Participant participant, LegMedia media, boolean chime) {}

  /** Plays to one leg, cutting short its previous prompt; a null prompt only does that. */
  public record PlayPrompt(String legId, @Nullable Prompt prompt) {}

  /** Plays a file from {@code play-folder} into the bridge; a null file stops it. */
  public record PlayFile(BridgeRef bridge, @Nullable String file) {}

  /** Published by each signaling node once a second. */
  public record Heartbeat(String nodeId) {}

  /** The reply to {@link #STATS}. */
  public record BridgeStats(List<LegStats> legs) {}

  /** The reply to {@link #SNAPSHOT}. */
  public record Snapshot(byte[] jpeg) {}

  public static final Command<BridgePlan, Done> PUT_BRIDGE =
      new Command<>("media.put-bridge", BridgePlan.class, Done.class);

  /**
   * Closes the bridge with its legs, silently, if the node has it in this epoch or an older one.
   */
  public static final Command<BridgeRef, Done> CLOSE_BRIDGE =
      new Command<>("media.close-bridge", BridgeRef.class, Done.class);

  public static final Command<Reserve, LocalTransport.Reserved> RESERVE =
      new Command<>("media.reserve", Reserve.class, LocalTransport.Reserved.class);
  public static final Command<PutLeg, Done> PUT_LEG =
      new Command<>("media.put-leg", PutLeg.class, Done.class);
  public static final Command<LegRef, LegStats> CLOSE_LEG =
      new Command<>("media.close-leg", LegRef.class, LegStats.class);

  /** The peer asked by INFO for a key frame. */
  public static final Command<LegRef, Done> SEND_KEY_FRAME =
      new Command<>("media.send-key-frame", LegRef.class, Done.class);

  /** Answered when the prompt has ended or was cut short. */
  public static final Command<PlayPrompt, Done> PLAY_PROMPT =
      new Command<>("media.play-prompt", PlayPrompt.class, Done.class);

  public static final Command<PlayFile, Done> PLAY_FILE =
      new Command<>("media.play-file", PlayFile.class, Done.class);

  /** Comes with a JPEG for the main tile; no bytes take the slide away. */
  public static final Command<BridgeRef, Done> SHOW_SLIDE =
      new Command<>("media.show-slide", BridgeRef.class, Done.class);

  public static final Command<BridgeRef, BridgeStats> STATS =
      new Command<>("media.stats", BridgeRef.class, BridgeStats.class);
  public static final Command<BridgeRef, Snapshot> SNAPSHOT =
      new Command<>("media.snapshot", BridgeRef.class, Snapshot.class);

  public static final Topic<NodeReport> REPORTS = new Topic<>("media.reports", NodeReport.class);
  public static final Topic<Heartbeat> HEARTBEATS =
      new Topic<>("signaling.heartbeats", Heartbeat.class);
  public static final Topic<Done> ROLL_CALL = new Topic<>("media.roll-call", Done.class);
  public static final Topic<LegEvent> LEG_EVENTS = new Topic<>("media.leg-events", LegEvent.class);
  public static final Topic<BridgeEvent> BRIDGE_EVENTS =
      new Topic<>("media.bridge-events", BridgeEvent.class);

  private MediaBus() {}
}
