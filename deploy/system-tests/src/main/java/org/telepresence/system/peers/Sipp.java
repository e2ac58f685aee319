package org.telepresence.system.peers;

import java.time.Duration;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.telepresence.system.process.Ports;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Program;

/** SIPp's built-in caller: INVITE with PCMU, ACK, a pause, BYE. */
public final class Sipp implements AutoCloseable {
  /** How the calls ended. */
  public record Outcome(int successful, int failed) {}

  private final Program program;

  /** Starts calling one bridge over UDP. */
  public Sipp(
      Product product, String bridge, int calls, int perSecond, int atOnce, Duration length) {
    String command =
        "sipp -sn uac -nostdin -i %1$s -bind_local -p %2$d -mi %1$s -mp %3$d -ci %1$s -cp %4$d"
                .formatted(Ports.LOOPBACK, Ports.free(), Ports.block(4), Ports.free())
            + " -s %s -m %d -r %d -l %d -d %d %s:%d"
                .formatted(
                    bridge,
                    calls,
                    perSecond,
                    atOnce,
                    length.toMillis(),
                    Ports.LOOPBACK,
                    product.port("udp"));
    program = Program.start(command.split(" "));
  }

  public boolean isRunning() {
    return program.isAlive();
  }

  public Outcome awaitOutcome() {
    program.awaitExit(Duration.ofMinutes(3));
    return new Outcome(total("Successful call"), total("Failed call"));
  }

  @Override
  public void close() {
    program.close();
  }

  private int total(String counter) {
    MatchResult last =
        Pattern.compile(counter + "\\s*\\|[^|]*\\|\\s*(\\d+)")
            .matcher(program.log())
            .results()
            .reduce((earlier, later) -> later)
            .orElseThrow(() -> new AssertionError("SIPp gave no statistics:\n" + program.tail(20)));
    return Integer.parseInt(last.group(1));
  }
}
