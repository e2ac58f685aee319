package org.telepresence.signaling.state;

import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Participant;

/**
 * One caller in a bridge's record.
 *
 * @param id the participant's id, which is also the leg's
 * @param owner the signaling node that holds the dialog
 * @param user the user part of the caller's URI
 * @param link null until offer and answer are done
 * @param screen whether this caller's screen fills the main tile
 * @param dismissal when set, the owner is to hang up with this cause
 */
public record Member(
    String id,
    String owner,
    String callId,
    String uri,
    String user,
    boolean moderator,
    boolean dialedOut,
    long joinedAtMs,
    Participant participant,
    @Nullable Link link,
    boolean screen,
    @Nullable String dismissal) {

  /**
   * What was negotiated.
   *
   * @param epoch that of the site where the leg is
   * @param video whether the call has a video stream, in any direction
   * @param camera whether the caller sends on it
   */
  public record Link(long epoch, boolean video, boolean camera) {}

  public boolean connected() {
    return link != null;
  }

  public boolean videoCall() {
    return link != null && link.video();
  }

  public boolean cameraOn() {
    return link != null && link.camera() && !participant.cameraOff();
  }

  /** Whether the leg is connected at this site, rather than at an earlier one. */
  public boolean linkedAt(Site site) {
    return link != null && link.epoch() == site.epoch();
  }

  public Member withLink(Link value) {
    return with(participant, value, screen && value.equals(link), dismissal);
  }

  public Member withScreen(boolean value) {
    return with(participant, link, value, dismissal);
  }

  public Member dismissed(String cause) {
    return with(participant, link, screen, dismissal != null ? dismissal : cause);
  }

  public Member withMuted(boolean value) {
    Participant now = participant;
    return appearing(value, now.cameraOff(), now.volume(), now.position());
  }

  public Member withCameraOff(boolean value) {
    Participant now = participant;
    return appearing(now.muted(), value, now.volume(), now.position());
  }

  public Member withVolume(double value) {
    Participant now = participant;
    return appearing(now.muted(), now.cameraOff(), value, now.position());
  }

  public Member withPosition(Participant.@Nullable Vector value) {
    Participant now = participant;
    return appearing(now.muted(), now.cameraOff(), now.volume(), value);
  }

  private Member appearing(
      boolean muted, boolean cameraOff, double volume, Participant.@Nullable Vector position) {
    Participant now = participant;
    return with(
        new Participant(
            now.name(), now.jobTitle(), muted, cameraOff, volume, position, now.velocity()),
        link,
        screen,
        dismissal);
  }

  private Member with(
      Participant participant, @Nullable Link link, boolean screen, @Nullable String dismissal) {
    return new Member(
        id,
        owner,
        callId,
        uri,
        user,
        moderator,
        dialedOut,
        joinedAtMs,
        participant,
        link,
        screen,
        dismissal);
  }
}
