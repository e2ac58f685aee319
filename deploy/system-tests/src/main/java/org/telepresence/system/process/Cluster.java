package org.telepresence.system.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Nodes that know each other's addresses and share a secret. Closing it kills them all. */
public final class Cluster implements AutoCloseable {
  public static final String SECRET = "secret-of-the-system-tests";

  private final List<String> members = new ArrayList<>();
  private final List<Product> nodes = new ArrayList<>();

  /** The set-up of one more node with these roles. */
  public Setup node(String... roles) {
    int port = Ports.block(4);
    members.add(Ports.LOOPBACK + ":" + port);
    return Product.configure()
        .set("cluster-address", Ports.LOOPBACK + ";" + port)
        .set("cluster-secret", SECRET)
        .arguments(Arrays.stream(roles).map(role -> "--role=" + role).toArray(String[]::new));
  }

  /** Starts a node without waiting; it is told of every node set up so far. */
  public Product launch(Setup setup) {
    Product node = setup.set("cluster-members", String.join(";", members)).launch();
    nodes.add(node);
    return node;
  }

  /** Starts nodes side by side and waits until all are ready. */
  public List<Product> start(Setup... setups) {
    List<Product> started = Arrays.stream(setups).map(this::launch).toList();
    started.forEach(Product::awaitReady);
    return started;
  }

  @Override
  public void close() {
    nodes.forEach(Product::close);
  }
}
