package org.telepresence.common.text;

/** Makes text from outside safe to put in one line of a log or a header. */
public final class Text {
  private static final int MAX_LENGTH = 200;

  private Text() {}

  /** On one line, and shortened to 200 characters. */
  public static String printable(String text) {
    if (text.codePointCount(0, text.length()) <= MAX_LENGTH) {
      return oneLine(text);
    }
    return oneLine(text.substring(0, text.offsetByCodePoints(0, MAX_LENGTH - 1))) + "…";
  }

  /** With a space for each character that breaks a line, moves a cursor or reorders text. */
  public static String oneLine(String text) {
    StringBuilder result = new StringBuilder(text.length());
    text.chars().forEach(c -> result.append(steers(c) ? ' ' : (char) c));
    return result.toString();
  }

  private static boolean steers(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }
}
