package org.telepresence.launcher;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.jul.LevelChangePropagator;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;
import org.telepresence.common.config.NodeKeys.DebugLevel;
import org.telepresence.common.text.Text;

/** Logs one line per event to standard output. {@code -Dlogback.configurationFile} replaces it. */
public final class Logging extends ContextAwareBase implements Configurator {

  @Override
  public ExecutionStatus configure(LoggerContext context) {
    if (System.getProperty("logback.configurationFile") != null) {
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
    Line layout = new Line();
    layout.start();
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setContext(context);
    encoder.setLayout(layout);
    ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
    console.setContext(context);
    console.setEncoder(encoder);
    console.start();
    context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(console);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** Libraries stay at WARN or above: their lower levels would print keys and whole messages. */
  static void setLevel(DebugLevel wanted) {
    Level level =
        switch (wanted) {
          case DEBUG -> Level.DEBUG;
          case INFO -> Level.INFO;
          case WARN -> Level.WARN;
          case ERROR -> Level.ERROR;
          case FATAL -> Level.OFF;
        };
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
    LevelChangePropagator propagator = new LevelChangePropagator();
    propagator.setContext(context);
    context.addListener(propagator);
    context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(atLeast(Level.WARN, level));
    context.getLogger("org.telepresence").setLevel(level);
    // These warn at every start about features that are not used.
    context.getLogger("com.hazelcast").setLevel(atLeast(Level.ERROR, level));
    context.getLogger("io.netty.util.internal.MacAddressUtil").setLevel(Level.OFF);
    if (wanted == DebugLevel.DEBUG) {
      // Who joined, who was suspected and why.
      context.getLogger("com.hazelcast.internal.cluster").setLevel(Level.INFO);
      context.getLogger("com.hazelcast.internal.partition").setLevel(Level.INFO);
      context.getLogger("com.hazelcast.internal.server").setLevel(Level.INFO);
    }
  }

  private static Level atLeast(Level floor, Level level) {
    return level.isGreaterOrEqual(floor) ? level : floor;
  }

  /** No text from a caller can begin a line of its own. */
  private static final class Line extends LayoutBase<ILoggingEvent> {
    private static final DateTimeFormatter TIME =
        DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSS'Z'").withZone(ZoneOffset.UTC);

    @Override
    public String doLayout(ILoggingEvent event) {
      String logger = event.getLoggerName();
      StringBuilder line =
          new StringBuilder(TIME.format(Instant.ofEpochMilli(event.getTimeStamp())))
              .append(' ')
              .append(event.getLevel())
              .append(' ')
              .append(logger, logger.lastIndexOf('.') + 1, logger.length())
              .append(": ")
              .append(Text.oneLine(String.valueOf(event.getFormattedMessage())))
              .append('\n');
      if (event.getThrowableProxy() != null) {
        ThrowableProxyUtil.asString(event.getThrowableProxy())
            .lines()
            .forEach(trace -> line.append("    ").append(Text.oneLine(trace)).append('\n'));
      }
      return line.toString();
    }
  }
}
