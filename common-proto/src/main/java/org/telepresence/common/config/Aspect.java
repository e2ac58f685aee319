package org.telepresence.common.config;

/** The aspect applied to a picture before it is letterboxed: 1:1 keeps it, 0:0 crops to fill. */
public record Aspect(int numerator, int denominator) {
  static final ValueType<Aspect> TYPE =
      new ValueType<>(
          "n:m with both from 1 to 1000, or 0:0",
          Aspect::parse,
          aspect -> aspect.numerator + ":" + aspect.denominator);

  public boolean fills() {
    return numerator == 0;
  }

  private static Aspect parse(String text) {
    String[] parts = text.split("\\s*:\\s*", -1);
    Values.require(parts.length == 2);
    int numerator = Values.parseInt(parts[0], 0, 1000);
    int denominator = Values.parseInt(parts[1], 0, 1000);
    Values.require((numerator == 0) == (denominator == 0));
    return new Aspect(numerator, denominator);
  }
}
