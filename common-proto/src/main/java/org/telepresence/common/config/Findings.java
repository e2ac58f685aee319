package org.telepresence.common.config;

import java.util.ArrayList;
import java.util.List;
import org.telepresence.common.text.Text;

/** What is wrong with a configuration. Each line starts with where it is wrong. */
public final class Findings {
  private final List<String> errors = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Faults that stop start-up. */
  public List<String> errors() {
    return List.copyOf(errors);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  void error(String origin, String message) {
    errors.add(Text.oneLine(origin + ": " + message));
  }

  void warning(String origin, String message) {
    warnings.add(Text.oneLine(origin + ": " + message));
  }
}
