package org.telepresence.media.ice;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import java.util.logging.Level;
import org.ice4j.TransportAddress;
import org.ice4j.ice.Agent;
import org.ice4j.ice.CandidatePair;
import org.ice4j.ice.CandidateType;
import org.ice4j.ice.Component;
import org.ice4j.ice.HostCandidate;
import org.ice4j.ice.IceMediaStream;
import org.ice4j.ice.KeepAliveStrategy;
import org.ice4j.ice.LocalCandidate;
import org.ice4j.ice.RemoteCandidate;
import org.ice4j.ice.harvest.AbstractCandidateHarvester;
import org.jitsi.utils.logging2.LoggerImpl;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.IceParameters;

/** ice4j's agent for one transport, with credentials that we chose and no sockets of its own. */
final class CheckAgent extends Agent {
  /** A local address as the agent knows it. */
  record Base(TransportAddress address, boolean relayed) {}

  private static final String STREAM = "media";
  private static final int MAX_REMOTE_CANDIDATES = 24;

  /** Made on first use, because the superclass's constructor already asks for it. */
  private @Nullable CheckStack stack;

  private final IceCredentials credentials;

  private CheckAgent(IceCredentials credentials) {
    super(new LoggerImpl(Agent.class.getName(), Level.SEVERE));
    this.credentials = credentials;
  }

  static CheckAgent create(IceCredentials credentials) {
    Ice4j.configure();
    CheckAgent agent = new CheckAgent(credentials);
    agent.setUseDynamicPorts(false);
    agent.setPerformConsentFreshness(true);
    return agent;
  }

  /** Starts the checks; {@code bases} gives the local addresses of component 0 or 1. */
  void start(IceParameters remote, int components, IntFunction<List<Base>> bases) {
    addCandidateHarvester(new Harvester(bases));
    IceMediaStream stream = createMediaStream(STREAM);
    stream.setRemoteUfrag(remote.ufrag());
    stream.setRemotePassword(remote.password());
    try {
      for (int i = 0; i < components; i++) {
        createComponent(stream, KeepAliveStrategy.SELECTED_ONLY, false);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    remote.candidates().stream()
        .flatMap(text -> CandidateLine.parse(text).stream())
        .filter(line -> line.component() <= components)
        .limit(MAX_REMOTE_CANDIDATES)
        .forEach(line -> addRemote(stream.getComponent(line.component()), line));
    startConnectivityEstablishment();
  }

  /** The nominated pair of component 0 or 1. */
  @Nullable CandidatePair selected(int component) {
    IceMediaStream stream = getStream(STREAM);
    Component known = stream == null ? null : stream.getComponent(component + 1);
    return known == null ? null : known.getSelectedPair();
  }

  @Override
  public synchronized CheckStack getStunStack() {
    if (stack == null) {
      stack = new CheckStack();
    }
    return stack;
  }

  @Override
  public String getLocalUfrag() {
    return credentials.ufrag();
  }

  @Override
  public String getLocalPassword() {
    return credentials.password();
  }

  private static void addRemote(Component component, CandidateLine line) {
    component.addRemoteCandidate(
        new RemoteCandidate(
            StunMessage.udp(line.address()),
            component,
            CandidateType.parse(line.type()),
            line.foundation(),
            line.priority(),
            null));
  }

  private static final class Socketless extends HostCandidate {
    Socketless(Base base, Component component) {
      super(base.address(), component);
      if (base.relayed()) {
        setCandidateType(CandidateType.RELAYED_CANDIDATE);
        setRelayServerAddress(base.address());
      }
    }
  }

  private static final class Harvester extends AbstractCandidateHarvester {
    private final IntFunction<List<Base>> bases;

    Harvester(IntFunction<List<Base>> bases) {
      this.bases = bases;
    }

    @Override
    public boolean isHostHarvester() {
      return true;
    }

    @Override
    public Collection<LocalCandidate> harvest(Component component) {
      for (Base base : bases.apply(component.getComponentID() - 1)) {
        component.addLocalCandidate(new Socketless(base, component));
      }
      return component.getLocalCandidates();
    }
  }
}
