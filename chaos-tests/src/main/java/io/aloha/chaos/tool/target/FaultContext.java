package io.aloha.chaos.tool.target;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

/** What a fault's script can ask of the run, and must tell it. Waits throw when interrupted. */
public interface FaultContext {
  /** Drawn from the run's seed. Every choice comes from here. */
  RandomGenerator random();

  default <T> T pick(List<T> choices) {
    return choices.get(random().nextInt(choices.size()));
  }

  /**
   * Call just before the harm. The pause is measured from the first call until the cluster is
   * whole.
   *
   * @param what such as "kill -9 of bank-be-0-1"
   * @param frontEnds the names of those that are struck, whose clients may get errors; names that
   *     are no {@link TargetFrontEnd}'s are ignored
   */
  void strike(String what, Collection<String> frontEnds);

  /** Gives what was observed that proves the harm. Without this call the run fails. */
  void tookEffect(String evidence);

  /** Reports a broken promise, which fails the run but lets it go on. */
  void violated(String what);

  /** Reports what an overloaded machine can cause too. It fails a run that judges timing. */
  void disturbed(String what);

  /** Polls for up to three minutes, and then throws an exception that names {@code what}. */
  void await(String what, BooleanSupplier condition);

  /** Waits until a write sent after this call commits on each front end that was not struck. */
  void awaitCommits();

  /** Lets the clients work. */
  void hold(Duration time);
}
