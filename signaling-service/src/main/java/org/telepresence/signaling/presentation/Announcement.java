package org.telepresence.signaling.presentation;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.text.Text;
import org.telepresence.signaling.seat.Rejection;

/**
 * The first request of the two-request upload.
 *
 * @param size 0 if it was not given
 */
record Announcement(
    String name, String user, @Nullable String bridgeId, @Nullable String pin, long size) {
  static final int MAX_BYTES = 8192;

  /** Throws a 400 that names the field. */
  static Announcement parse(Buffer body) {
    JsonObject json = object(body);
    if (!"req_presentation_upload".equals(json.getValue("action"))) {
      throw new Rejection(400, "action: expected req_presentation_upload");
    }
    String size = text(json, "size");
    if (size != null && !size.matches("[0-9]{1,18}")) {
      throw new Rejection(400, "size: expected a number of bytes");
    }
    return new Announcement(
        shownName(required(json, "name")),
        required(json, "user_id"),
        text(json, "bridge_id"),
        text(json, "bridge_pin"),
        size == null ? 0 : Long.parseLong(size));
  }

  /** A file's name as clients are told it: on one line, and short enough for an INFO over UDP. */
  static String shownName(String name) {
    String whole = Text.oneLine(name);
    int length = whole.codePointCount(0, whole.length());
    if (length <= 100) {
      return whole;
    }
    return whole.substring(0, whole.offsetByCodePoints(0, 89))
        + "…"
        + whole.substring(whole.offsetByCodePoints(0, length - 10));
  }

  private static JsonObject object(Buffer body) {
    try {
      if (Json.decodeValue(body) instanceof JsonObject json) {
        return json;
      }
    } catch (DecodeException malformed) {
      // Refused below; the parser's message could quote the PIN.
    }
    throw new Rejection(400, "The body must be one JSON object");
  }

  private static String required(JsonObject json, String field) {
    String value = text(json, field);
    if (value == null) {
      throw new Rejection(400, field + ": missing");
    }
    return value;
  }

  /** Old clients write ids and PINs as numbers too, and leave unused fields empty. */
  private static @Nullable String text(JsonObject json, String field) {
    Object value = json.getValue(field);
    if (value == null || value.equals("")) {
      return null;
    } else if (value instanceof String || value instanceof Integer || value instanceof Long) {
      return value.toString();
    }
    throw new Rejection(400, field + ": expected a string or a whole number");
  }

  /** Without the PIN. */
  @Override
  public String toString() {
    return "Announcement[" + name + "]";
  }
}
