package org.telepresence.common.media;

import java.util.List;

/**
 * One side's ICE attributes.
 *
 * @param candidates each the text after {@code a=candidate:}
 */
public record IceParameters(String ufrag, String password, boolean lite, List<String> candidates) {
  @Override
  public String toString() {
    return "ICE " + ufrag + " " + candidates;
  }
}
