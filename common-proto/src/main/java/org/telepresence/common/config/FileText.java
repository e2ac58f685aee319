package org.telepresence.common.config;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Decodes a text file in whichever encoding an editor saved it. */
final class FileText {
  private FileText() {}

  static String decode(String name, byte[] bytes, Findings findings) {
    return new String(bytes, charsetOf(name, bytes, findings)).replace("\uFEFF", "");
  }

  private static Charset charsetOf(String name, byte[] bytes, Findings findings) {
    if (bytes.length >= 2) {
      // Without a byte-order mark, UTF-16 shows by the zero half of its first, ASCII, character.
      if ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe) || bytes[1] == 0) {
        return UTF_16LE;
      }
      if ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) || bytes[0] == 0) {
        return UTF_16BE;
      }
    }
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return UTF_8;
    } catch (CharacterCodingException e) {
      findings.warning(
          name, "not UTF-8, so read as Windows-1252; save it as UTF-8 if its text looks wrong");
      return Charset.forName("windows-1252");
    }
  }
}
