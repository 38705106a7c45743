package io.aloha.server.thread;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DaemonThreadsTest {
  private record Traits(String name, boolean daemon, ClassLoader loader) {
    static Traits ofCurrentThread() {
      Thread thread = Thread.currentThread();
      return new Traits(thread.getName(), thread.isDaemon(), thread.getContextClassLoader());
    }
  }

  static Stream<Executor> executors() {
    return Stream.of(DaemonThreads.perTask("worker"), DaemonThreads.pool("worker", 1));
  }

  @ParameterizedTest
  @MethodSource("executors")
  void threadHasAClassLoaderEvenIfItsCreatorHasNone(Executor executor) throws Exception {
    CompletableFuture<Traits> traits = new CompletableFuture<>();
    Thread creator =
        new Thread(() -> executor.execute(() -> traits.complete(Traits.ofCurrentThread())));
    creator.setContextClassLoader(null);
    creator.setDaemon(false);
    creator.start();
    assertThat(traits.get(2, TimeUnit.MINUTES))
        .isEqualTo(new Traits("worker", true, DaemonThreads.class.getClassLoader()));
  }
}
