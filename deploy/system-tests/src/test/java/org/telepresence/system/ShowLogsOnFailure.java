package org.telepresence.system;

import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.opentest4j.TestAbortedException;
import org.telepresence.system.process.Program;

/** Prints the end of the output of every process that a failed test had running. */
public final class ShowLogsOnFailure implements BeforeEachCallback, AfterTestExecutionCallback {
  private long startNs;

  @Override
  public void beforeEach(ExtensionContext context) {
    startNs = System.nanoTime();
  }

  @Override
  public void afterTestExecution(ExtensionContext context) {
    if (context
        .getExecutionException()
        .filter(e -> !(e instanceof TestAbortedException))
        .isPresent()) {
      for (Program program : Program.activeSince(startNs)) {
        System.err.printf(
            "--- %s failed; output of %s:%n%s%n",
            context.getDisplayName(), program, program.tail(40));
      }
    }
  }
}
