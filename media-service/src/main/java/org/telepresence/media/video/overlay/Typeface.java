package org.telepresence.media.video.overlay;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.awt.font.TextAttribute;
import java.awt.font.TextLayout;
import java.text.AttributedString;
import java.text.BreakIterator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Sets single lines in any script: each character takes the first font that has it. */
final class Typeface {
  private static final int MAX_CHARACTERS = 200;
  private static final FontRenderContext SMOOTH = new FontRenderContext(null, true, true);

  /** A line that is ready to draw; without a layout it is empty. */
  record Line(@Nullable TextLayout layout, float size) {
    float width() {
      return layout == null ? 0 : layout.getAdvance();
    }

    /** Draws it from {@code left}, with the middle of its capitals at {@code middle}. */
    void draw(Graphics2D graphics, Color colour, double left, double middle) {
      if (layout != null) {
        graphics.setColor(colour);
        layout.draw(graphics, (float) left, (float) Math.round(middle + size * 0.36));
      }
    }

    void drawCentred(Graphics2D graphics, Color colour, double centre, double middle) {
      draw(graphics, colour, centre - width() / 2, middle);
    }
  }

  private final List<Font> fonts;

  /** Without fonts, every line is empty. */
  Typeface(List<Font> fonts) {
    this.fonts = fonts;
  }

  /** Sets the text, shortened with an ellipsis where it is wider than {@code maxWidth}. */
  Line set(String text, float size, double maxWidth) {
    String plain = plain(text);
    Line whole = line(plain, size);
    if (whole.width() <= maxWidth) {
      return whole;
    }
    BreakIterator characters = characters(plain);
    int end =
        Math.min(
            plain.length() - 1, (int) (plain.length() * Math.max(0, maxWidth) / whole.width()) + 2);
    for (end = characters.preceding(end + 1); end > 0; end = characters.preceding(end)) {
      Line shortened = line(plain.substring(0, end).stripTrailing() + "…", size);
      if (shortened.width() <= maxWidth) {
        return shortened;
      }
    }
    return new Line(null, size);
  }

  /** One line of bounded length, without the controls that would reorder or break it. */
  static String plain(String text) {
    StringBuilder plain = new StringBuilder();
    text.codePoints()
        .filter(c -> !(c >= 0x202a && c <= 0x202e) && !(c >= 0x2066 && c <= 0x2069))
        .map(c -> Character.isISOControl(c) || Character.isWhitespace(c) ? ' ' : c)
        .limit(MAX_CHARACTERS)
        .forEach(plain::appendCodePoint);
    return plain.toString().strip();
  }

  /** Finds what a reader takes for one character, such as a letter with its accents. */
  static BreakIterator characters(String text) {
    BreakIterator characters = BreakIterator.getCharacterInstance(Locale.ROOT);
    characters.setText(text);
    return characters;
  }

  private Line line(String text, float size) {
    if (text.isEmpty() || fonts.isEmpty()) {
      return new Line(null, size);
    }
    AttributedString styled = new AttributedString(text);
    BreakIterator characters = characters(text);
    for (int start = 0, end = characters.next();
        end != BreakIterator.DONE;
        start = end, end = characters.next()) {
      styled.addAttribute(
          TextAttribute.FONT, fontFor(text.codePointAt(start)).deriveFont(size), start, end);
    }
    return new Line(new TextLayout(styled.getIterator(), SMOOTH), size);
  }

  private Font fontFor(int codePoint) {
    return fonts.stream()
        .filter(font -> font.canDisplay(codePoint))
        .findFirst()
        .orElse(fonts.get(0));
  }
}
