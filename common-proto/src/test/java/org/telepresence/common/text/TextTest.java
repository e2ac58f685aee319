package org.telepresence.common.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextTest {
  @Test
  void nothingBreaksTheLineOrSteersTheTerminal() {
    String steering = "a\r\nb" + (char) 0x1b + "[2J" + (char) 0x202e + "é会";
    assertThat(Text.printable(steering)).isEqualTo("a  b [2J é会");
  }

  @Test
  void longTextIsCutBetweenCharacters() {
    assertThat(Text.printable("😀".repeat(500))).isEqualTo("😀".repeat(199) + "…");
  }
}
