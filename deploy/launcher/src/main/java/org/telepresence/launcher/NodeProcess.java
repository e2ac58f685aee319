package org.telepresence.launcher;

import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.telepresence.common.bus.Bus;
import org.telepresence.common.cluster.Cluster;
import org.telepresence.common.config.HostPort;
import org.telepresence.common.config.NodeKeys;
import org.telepresence.common.config.Settings;
import org.telepresence.common.node.Departures;
import org.telepresence.common.node.Heap;
import org.telepresence.common.node.Node;
import org.telepresence.common.node.OpsServer;
import org.telepresence.common.node.Service;

/** Runs a node's services from start-up to SIGTERM. */
final class NodeProcess {
  private static final Logger LOG = LoggerFactory.getLogger(NodeProcess.class);
  private static final int DRAIN_SECONDS = 25;
  private static final int CLOSE_SECONDS = 15;

  private final PrometheusMeterRegistry metrics =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Node node;
  private final Set<Role> roles;
  private final List<Deployment> deployments;
  private volatile boolean serving;

  private NodeProcess(
      String id, Vertx vertx, Settings settings, Set<Role> roles, Departures departures) {
    long maxBytes = Runtime.getRuntime().maxMemory();
    Heap heap =
        vertx.isClustered()
            ? Heap.clustered(maxBytes, roles.contains(Role.SIGNALING), roles.contains(Role.MEDIA))
            : Heap.alone(maxBytes);
    Bus bus = new Bus(vertx, id);
    this.node = new Node(id, vertx, bus, settings, metrics, System.out::println, departures, heap);
    this.roles = roles;
    this.deployments = roles.stream().map(role -> new Deployment(role, node)).toList();
  }

  static NodeProcess alone(Settings settings) {
    return new NodeProcess(
        UUID.randomUUID().toString(),
        Vertx.vertx(options()),
        settings,
        EnumSet.allOf(Role.class),
        new Departures());
  }

  static NodeProcess clustered(Settings settings, Set<Role> roles) {
    Departures departures = new Departures();
    Cluster cluster = Cluster.join(settings, options(), departures);
    System.out.println("Cluster node " + cluster.nodeId() + " on " + cluster.address());
    NodeProcess process =
        new NodeProcess(cluster.nodeId(), cluster.vertx(), settings, roles, departures);
    process.node.controlPorts().add(cluster.busPort());
    return process;
  }

  /** Returns once every service has started. */
  void start(Path settingsFile) {
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "shutdown"));
    List<Future<String>> started = deployments.stream().map(node.vertx()::deployVerticle).toList();
    List.of(
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new FileDescriptorMetrics(),
            new UptimeMetrics())
        .forEach(binder -> binder.bindTo(metrics));
    HostPort ops = node.settings().get(NodeKeys.OPS_ADDRESS);
    Future<?> listening = new OpsServer(node.vertx(), metrics, this::ready).listen(ops);
    // Joined first, so that a failure leaves no service half started.
    Future.join(Future.join(started), listening).await();
    serving = true;
    HeapKeeper.start();
    node.console().accept("Health and metrics on http://" + ops + "/");
    node.console().accept("Settings from " + settingsFile);
    node.console().accept("Telepresence is running as " + roles);
  }

  private boolean ready() {
    return serving && deployments.stream().allMatch(Deployment::ready);
  }

  private void stop() {
    if (serving) {
      serving = false;
      LOG.info("Stopping");
      deployments.forEach(deployment -> finish(deployment.drain(), DRAIN_SECONDS));
    }
    finish(node.vertx().close(), CLOSE_SECONDS);
  }

  private static void finish(Future<?> step, int seconds) {
    try {
      step.await(seconds, TimeUnit.SECONDS);
    } catch (TimeoutException | RuntimeException e) {
      LOG.warn("Stopping without waiting longer: {}", e.toString());
    }
  }

  private static VertxOptions options() {
    // An event loop for each service and one for the ops port, however many cores there are.
    return new VertxOptions()
        .setEventLoopPoolSize(Role.values().length + 2)
        .setWorkerPoolSize(8)
        // Loading classes holds a loop for seconds on a slow machine, and is no fault.
        .setMaxEventLoopExecuteTime(TimeUnit.SECONDS.toNanos(10))
        .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false));
  }

  /** A service on its own context. It is made there too, so that the roles load side by side. */
  private static final class Deployment implements Deployable {
    private final Role role;
    private final Node node;
    private volatile @Nullable Service service;
    private volatile @Nullable Context context;

    Deployment(Role role, Node node) {
      this.role = role;
      this.node = node;
    }

    @Override
    public Future<?> deploy(Context context) throws Exception {
      Service created = role.create(node);
      this.context = context;
      this.service = created;
      return created.deploy(context);
    }

    @Override
    public Future<?> undeploy(Context context) throws Exception {
      return service == null ? Future.succeededFuture() : service.undeploy(context);
    }

    boolean ready() {
      return service != null && service.ready();
    }

    Future<?> drain() {
      Service draining = service;
      if (draining == null || context == null) {
        return Future.succeededFuture();
      }
      Promise<Object> drained = Promise.promise();
      context.runOnContext(ignored -> draining.drain().onComplete(drained));
      return drained.future();
    }
  }
}
