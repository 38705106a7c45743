package io.aloha.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Makes the test's own thread a role's loop. */
public final class ManualLoop implements Executor {
  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  public void runUntil(BooleanSupplier condition) {
    try {
      while (!condition.getAsBoolean()) {
        Runnable task = tasks.poll(2, TimeUnit.MINUTES);
        assertThat(task).as("a callback").isNotNull();
        task.run();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Makes a call, and gives what its callback gets. */
  public <T> T resultOf(Consumer<Consumer<T>> call) {
    List<T> results = new ArrayList<>();
    call.accept(results::add);
    assertThat(results).as("callbacks inside the call").isEmpty();
    runUntil(() -> !results.isEmpty());
    return results.get(0);
  }

  public void finish(Consumer<Runnable> call) {
    this.<Boolean>resultOf(done -> call.accept(() -> done.accept(true)));
  }
}
