package org.telepresence.system.slides;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.telepresence.system.process.Product;

class SharingSwitchTest {
  @Test
  void withSharingOffUploadsAreRefusedAndNoChildRuns() throws IOException {
    try (Product product = Product.configure().set("presentation-sharing-enabled", "no").start();
        Uploader uploader = new Uploader(product)) {
      Uploader.Answer answer = uploader.announce(Uploader.announcement("alice", "a.ppt"));
      assertThat(answer.status()).isEqualTo(403);
      assertThat(answer.body()).contains("turned off");
      assertThat(ProcessHandle.of(product.program().pid()).orElseThrow().children()).isEmpty();
    }
  }
}
