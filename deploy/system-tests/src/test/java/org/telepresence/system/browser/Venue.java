package org.telepresence.system.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.telepresence.system.process.Product;
import org.telepresence.system.process.Setup;

/**
 * One product and two Chromiums for a test class. No test may leave an uncaught error in a page.
 */
final class Venue implements BeforeAllCallback, AfterEachCallback, AfterAllCallback {
  static final int RED_HZ = 440;
  static final int GREEN_HZ = 700;
  static final int PHONE_HZ = 1100;

  Product product;
  Chromium red;
  Chromium green;
  private final UnaryOperator<Setup> setup;

  Venue(UnaryOperator<Setup> setup) {
    this.setup = setup;
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    product = setup.apply(Product.configure().set("video-layout", "grid")).launch();
    red = Chromium.start(Color.RED, RED_HZ);
    green = Chromium.start(Color.GREEN, GREEN_HZ);
    product.awaitReady();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    List<Object> faults = List.of(red.faults(), green.faults());
    red.open("about:blank");
    green.open("about:blank");
    assertThat(faults).hasToString("[[], []]");
  }

  @Override
  public void afterAll(ExtensionContext context) {
    red.close();
    green.close();
    product.close();
  }
}
