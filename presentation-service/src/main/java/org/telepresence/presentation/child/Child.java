package org.telepresence.presentation.child;

import java.util.List;

/** A process that parses documents, where a crash or an endless loop cannot harm a call. */
public interface Child {
  /** Starts a command below the priority of the mixers. */
  List<String> LOW_PRIORITY = List.of("nice", "-n", "10");

  /** Blocks until the process is warm and takes jobs. */
  void prepare() throws Exception;

  boolean alive();

  /** Ends the process, which makes a call in progress fail. Idempotent; any thread. */
  void kill();
}
