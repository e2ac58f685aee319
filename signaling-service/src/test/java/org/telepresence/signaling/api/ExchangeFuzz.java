package org.telepresence.signaling.api;

import java.util.List;
import java.util.function.Consumer;
import org.telepresence.signaling.control.Fields;
import org.telepresence.signaling.seat.Rejection;

/** Any body is either refused by name, or yields fields of the type asked for. */
public final class ExchangeFuzz {
  private static final List<Consumer<Fields>> READERS =
      List.of(
          fields -> fields.only("a"),
          fields -> fields.bool("a"),
          fields -> fields.textOrNull("a", 8),
          fields -> fields.number("a", 0, 4),
          fields -> fields.integer("a", 0, 4),
          fields -> fields.object("a"),
          fields -> fields.layout("a"),
          fields -> fields.positionOrNull("a"));

  private ExchangeFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fields fields;
    try {
      fields = Exchange.parse(data);
    } catch (Rejection refused) {
      return;
    }
    for (Consumer<Fields> reader : READERS) {
      try {
        reader.accept(fields);
      } catch (Fields.Invalid invalid) {
        if (!invalid.getMessage().startsWith(invalid.field())) {
          throw new AssertionError("the error does not name its field", invalid);
        }
      }
    }
  }
}
