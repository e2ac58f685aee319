package org.telepresence.signaling.sip;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import java.util.Properties;
import javax.sip.PeerUnavailableException;

/**
 * Sets JAIN-SIP up without threads or sockets of its own. Its transactions then run on the caller's
 * thread and timers, so their locks are never contended.
 */
final class JainStack {
  private JainStack() {}

  static SipStackImpl create(Timers timers) {
    Properties properties = new Properties();
    properties.setProperty("javax.sip.STACK_NAME", "telepresence");
    properties.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
    properties.setProperty("gov.nist.javax.sip.REENTRANT_LISTENER", "true");
    properties.setProperty("gov.nist.javax.sip.STACK_LOGGER", JainLog.class.getName());
    properties.setProperty("gov.nist.javax.sip.SERVER_LOGGER", JainLog.class.getName());
    try {
      SipStackImpl stack = new SipStackImpl(properties);
      stack.getTimer().stop();
      stack.setTimer(new Timer(timers));
      // The stack starts this thread whatever it is told, and offers no way to wake it.
      Thread.getAllStackTraces().keySet().stream()
          .filter(thread -> thread.getName().equals("EventScannerThread"))
          .forEach(Thread::interrupt);
      return stack;
    } catch (PeerUnavailableException e) {
      throw new IllegalStateException("cannot start JAIN-SIP", e);
    }
  }

  private record Timer(Timers timers) implements SipTimer {
    @Override
    public boolean schedule(SIPStackTimerTask task, long delayMs) {
      task.setSipTimerTask(timers.after(delayMs, task::runTask));
      return true;
    }

    @Override
    public boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delayMs, long periodMs) {
      task.setSipTimerTask(
          timers.after(
              delayMs,
              () -> {
                scheduleWithFixedDelay(task, periodMs, periodMs);
                task.runTask();
              }));
      return true;
    }

    @Override
    public boolean cancel(SIPStackTimerTask task) {
      task.cleanUpBeforeCancel();
      ((Timers.Scheduled) task.getSipTimerTask()).cancel();
      return true;
    }

    @Override
    public void start(SipStackImpl stack, Properties properties) {}

    @Override
    public void stop() {}

    @Override
    public boolean isStarted() {
      return true;
    }
  }
}
