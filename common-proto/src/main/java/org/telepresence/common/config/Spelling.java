package org.telepresence.common.config;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;

/** Finds the name that a mistyped one was most likely meant to be. */
final class Spelling {
  private Spelling() {}

  static String nearest(String typed, Collection<String> names) {
    return Collections.min(names, Comparator.comparingInt(name -> distance(typed, name)));
  }

  /** Levenshtein distance. */
  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
