package org.telepresence.signaling.control;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.Layout;
import org.telepresence.common.media.Participant;

/**
 * Reads typed fields from a client's JSON. Each fault is an {@link Invalid} that names its field.
 */
public final class Fields {
  private static final int MAX_COORDINATE = 10_000;

  /** A field that is missing, unknown, or not what it should be. */
  public static final class Invalid extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String field;

    public Invalid(String field, String expected) {
      super(field + ": expected " + expected, null, false, false);
      this.field = field;
    }

    public String field() {
      return field;
    }
  }

  private final JsonObject json;

  public Fields(JsonObject json) {
    this.json = json;
  }

  /** Refuses any other field, since a typo could otherwise drop a PIN. */
  public Fields only(String... names) {
    Set<String> allowed = new TreeSet<>(Set.of(names));
    for (String name : json.fieldNames()) {
      if (!allowed.contains(name)) {
        throw new Invalid(name, "one of the fields " + String.join(", ", allowed));
      }
    }
    return this;
  }

  /** Whether the field is there, even as null. */
  public boolean has(String name) {
    return json.containsKey(name);
  }

  public boolean bool(String name) {
    if (json.getValue(name) instanceof Boolean value) {
      return value;
    }
    throw new Invalid(name, "true or false");
  }

  public String text(String name, int maxLength) {
    if (json.getValue(name) instanceof String value
        && !value.isEmpty()
        && value.length() <= maxLength
        && value.chars().noneMatch(Character::isISOControl)) {
      return value;
    }
    throw new Invalid(name, "a string of 1 to " + maxLength + " printable characters");
  }

  public @Nullable String textOrNull(String name, int maxLength) {
    return json.getValue(name) == null ? null : text(name, maxLength);
  }

  public double number(String name, int min, int max) {
    if (json.getValue(name) instanceof Number value && within(value, min, max)) {
      return value.doubleValue();
    }
    throw new Invalid(name, "a number from " + min + " to " + max);
  }

  public int integer(String name, int min, int max) {
    if (json.getValue(name) instanceof Integer value && within(value, min, max)) {
      return value;
    }
    throw new Invalid(name, "a whole number from " + min + " to " + max);
  }

  public JsonObject object(String name) {
    if (json.getValue(name) instanceof JsonObject value) {
      return value;
    }
    throw new Invalid(name, "an object");
  }

  public Layout layout(String name) {
    for (Layout layout : Layout.values()) {
      if (label(layout).equals(json.getValue(name))) {
        return layout;
      }
    }
    throw new Invalid(name, "speaker, grid, side or single");
  }

  public Participant.@Nullable Vector positionOrNull(String name) {
    Object value = json.getValue(name);
    if (value == null && has(name)) {
      return null;
    }
    if (value instanceof JsonArray array
        && array.size() == 3
        && array.stream()
            .allMatch(it -> it instanceof Number n && within(n, -MAX_COORDINATE, MAX_COORDINATE))) {
      return new Participant.Vector(array.getFloat(0), array.getFloat(1), array.getFloat(2));
    }
    throw new Invalid(name, "null or three numbers within " + MAX_COORDINATE + " of 0");
  }

  /** How JSON spells an enumerated value. */
  public static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  private static boolean within(Number value, int min, int max) {
    return value.doubleValue() >= min && value.doubleValue() <= max;
  }
}
