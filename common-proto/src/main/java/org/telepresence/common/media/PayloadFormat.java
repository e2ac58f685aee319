package org.telepresence.common.media;

import java.util.Map;

/**
 * One payload type of an m-line.
 *
 * @param parameters from {@code a=fmtp}, with names in lower case; a part without {@code =} has the
 *     empty name
 */
public record PayloadFormat(
    int payloadType, Codec codec, int clockRate, Map<String, String> parameters) {

  /** A numeric parameter, or the fall-back where it is absent or malformed. */
  public int intParameter(String name, int fallback) {
    String value = parameters.get(name);
    return value != null && value.matches("\\d{1,9}") ? Integer.parseInt(value) : fallback;
  }
}
