package org.telepresence.media.ice;

import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.telepresence.common.media.IceParameters;
import org.telepresence.media.rtp.Drop;
import org.telepresence.media.rtp.Packet;
import org.telepresence.media.rtp.Times;
import org.telepresence.media.udp.DatagramHandler;
import org.telepresence.media.udp.Path;
import org.telepresence.media.udp.Route;

/**
 * A transport's route as ICE finds it. Media takes the first path that answers, then the nominated
 * one; through a restart it keeps the old path until a new one answers.
 */
public final class IceRoute implements Route, IceSession.Observer {
  /** RFC 7675 section 5.1. */
  static final long CONSENT_NS = 30 * Times.SECOND;

  static final int MAX_ADDRESSES = 32;

  private final IceDirectory directory;
  private final DatagramHandler owner;
  private final Executor leg;
  private final AtomicReferenceArray<@Nullable Path> paths = new AtomicReferenceArray<>(2);
  private final boolean[] answered = new boolean[2];
  private final Set<InetSocketAddress> verified = new HashSet<>();

  private IceCredentials offered = IceCredentials.random();
  private int generation;
  private boolean controlling;
  private @Nullable IceSockets sockets;
  private @Nullable IceSession session;
  private @Nullable Runnable earlyCheck;
  private long consentNs;

  IceRoute(IceDirectory directory, DatagramHandler owner, Executor leg) {
    this.directory = directory;
    this.owner = owner;
    this.leg = leg;
  }

  /** What to tell the peer. A new generation has new credentials, for a restart. */
  public IceParameters offer(int generation, boolean controlling, IceSockets current) {
    if (sockets == null || generation != this.generation) {
      if (session == null || !session.local().equals(offered)) {
        directory.byUfrag.remove(offered.ufrag());
      }
      offered = IceCredentials.random();
      directory.byUfrag.put(offered.ufrag(), owner);
      this.generation = generation;
      this.controlling = controlling;
      sockets = current;
    }
    return new IceParameters(offered.ufrag(), offered.password(), false, sockets.candidates());
  }

  /** Starts the checks, or starts them again if the peer's credentials are new. */
  public void connect(IceParameters remote, int components, long nowNs) {
    if (sockets == null || (session != null && session.isWith(remote))) {
      return;
    }
    endSession();
    forgetIdleAddresses();
    answered[RTP] = false;
    answered[RTCP] = false;
    consentNs = nowNs;
    session = new IceSession(offered, remote, sockets, leg, this);
    session.begin(controlling, components);
    if (earlyCheck != null) {
      leg.execute(earlyCheck);
      earlyCheck = null;
    }
  }

  /** Returns why the datagram was dropped, or null. */
  public @Nullable Drop receive(Packet packet, Path from) {
    StunMessage message = StunMessage.parse(packet);
    return message == null ? Drop.MALFORMED_STUN : receive(message, from);
  }

  /** Why the route is lost for good, or null. */
  public @Nullable String failure(long nowNs) {
    if (session != null && session.hasFailed() && paths.get(RTP) == null) {
      return "ICE found no path";
    }
    return paths.get(RTP) != null && nowNs - consentNs > CONSENT_NS ? "ICE consent expired" : null;
  }

  /** Sends what is due and returns when to call again. */
  public long poll(long nowNs) {
    return session == null ? Times.NEVER : session.poll(nowNs);
  }

  public void close() {
    endSession();
    directory.byUfrag.remove(offered.ufrag());
    paths.set(RTP, null);
    paths.set(RTCP, null);
    forgetIdleAddresses();
  }

  @Override
  public @Nullable Path path(int component) {
    return paths.get(component);
  }

  @Override
  public boolean admits(int component, InetSocketAddress from, long nowNs) {
    return verified.contains(from);
  }

  @Override
  public boolean onValid(int component, InetSocketAddress from, long nowNs) {
    return false; // Only checks move the path.
  }

  @Override
  public boolean onChecked(Path from) {
    if (verified.size() >= MAX_ADDRESSES && !verified.contains(from.to())) {
      return false;
    }
    verified.add(from.to());
    // A check's source can be forged, so it cannot take an address from another call.
    directory.byAddress.putIfAbsent(from.to(), owner);
    return true;
  }

  @Override
  public void onAnswered(int component, Path path, long nowNs) {
    verified.add(path.to());
    directory.byAddress.put(path.to(), owner);
    if (!answered[component]) {
      answered[component] = true;
      paths.set(component, path);
    }
    followNomination();
    if (path.equals(paths.get(RTP))) {
      consentNs = nowNs;
    }
  }

  @Override
  public void onTransaction(String key, boolean running) {
    if (running) {
      directory.byTransaction.put(key, owner);
    } else {
      directory.byTransaction.remove(key);
    }
  }

  private @Nullable Drop receive(StunMessage message, Path from) {
    boolean awaitsAnswer = session == null || !session.local().equals(offered);
    if (awaitsAnswer && message.isCheck() && message.localUfrag().equals(offered.ufrag())) {
      // The peer's checks overtake its answer, which comes by way of signaling.
      earlyCheck = () -> receive(message, from);
      return null;
    }
    if (session == null) {
      return Drop.NOT_READY;
    }
    Drop drop = session.receive(message, from);
    followNomination();
    return drop;
  }

  private void followNomination() {
    for (int component = RTP; component <= RTCP && session != null; component++) {
      Path nominated = session.nominated(component);
      if (nominated != null) {
        paths.set(component, nominated);
      }
    }
  }

  private void endSession() {
    if (session != null) {
      if (!session.local().equals(offered)) {
        directory.byUfrag.remove(session.local().ufrag());
      }
      session.close();
      session = null;
    }
  }

  private void forgetIdleAddresses() {
    for (InetSocketAddress address : Set.copyOf(verified)) {
      if (!leadsTo(RTP, address) && !leadsTo(RTCP, address)) {
        verified.remove(address);
        directory.byAddress.remove(address, owner);
      }
    }
  }

  private boolean leadsTo(int component, InetSocketAddress address) {
    Path path = paths.get(component);
    return path != null && path.to().equals(address);
  }
}
