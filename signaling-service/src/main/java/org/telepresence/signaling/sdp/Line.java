package org.telepresence.signaling.sdp;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.StreamPlan;

/**
 * One m-line of the bridge's own description.
 *
 * @param placeholder the format to write when the line is refused
 * @param stream null when it is refused
 */
record Line(
    String media, String protocol, String mid, String placeholder, @Nullable Stream stream) {

  /**
   * What an accepted line carries.
   *
   * @param formats with our numbers and parameters
   */
  record Stream(
      StreamPlan.Kind kind,
      Link link,
      Direction direction,
      List<Format> formats,
      RtpFeatures features) {}

  static Line facing(MediaSection section, @Nullable Stream stream) {
    String placeholder = section.formats().isEmpty() ? "0" : section.formats().get(0);
    return new Line(section.media(), section.protocol(), section.mid(), placeholder, stream);
  }

  Line with(@Nullable Stream changed) {
    return new Line(media, protocol, mid, placeholder, changed);
  }
}
