package org.telepresence.media.video.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class VideoPoolTest {
  private static int niceness() {
    try {
      String stat = Files.readString(Path.of("/proc/thread-self/stat"));
      return Integer.parseInt(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[16]);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void onlyThePoolsThreadsRunAtLowerPriority() {
    int before = niceness();
    try (VideoPool pool = new VideoPool(1)) {
      assertThat(CompletableFuture.supplyAsync(VideoPoolTest::niceness, pool).join())
          .isEqualTo(Math.min(19, before + 5));
      assertThat(niceness()).isEqualTo(before);
    }
  }

  @Test
  void aStrandKeepsItsOrderAndOutlivesAFailingTask() {
    List<Integer> order = new ArrayList<>();
    try (VideoPool pool = new VideoPool(4)) {
      Strand strand = new Strand(pool);
      strand.execute(() -> order.remove(0));
      IntStream.range(0, 1000).forEach(i -> strand.execute(() -> order.add(i)));
      CompletableFuture.runAsync(() -> {}, strand).join();
    }
    assertThat(order).hasSize(1000).isSorted();
  }

  @Test
  void sharingFromEveryThreadAtOnceDoesNotDeadlock() {
    AtomicInteger sum = new AtomicInteger();
    try (VideoPool pool = new VideoPool(2)) {
      for (int i = 0; i < 50; i++) {
        pool.execute(() -> pool.share(List.of(1, 2, 3, 4), sum::addAndGet));
      }
      await().until(() -> sum.get() == 500);
    }
  }
}
