package io.aloha.chaos.tool.target;

import java.io.IOException;
import java.util.Optional;

/**
 * One kind of harm.
 *
 * @param name what {@code --faults} takes: lower case, with hyphens
 * @param obstacle why it cannot run here, if so; it is then reported as not run
 */
public record ChaosFault(
    String name, String description, Promise promise, Optional<String> obstacle, Script script) {

  /** What the clients of the front ends that were not struck may see. */
  public enum Promise {
    /** No error, and a pause under the run's limit. */
    SHORT_PAUSE,
    /** No error, however long they wait. */
    DELAY,
    /** Errors too. What is acknowledged must still be right. */
    OUTAGE
  }

  /**
   * Prepares, calls {@link FaultContext#strike}, does the harm, proves with {@link
   * FaultContext#tookEffect} that it was felt, and undoes it. The cluster is whole before, and the
   * run waits until it is whole after. An exception fails and ends the run.
   */
  @FunctionalInterface
  public interface Script {
    void inflict(FaultContext context) throws IOException;
  }

  public ChaosFault(String name, String description, Promise promise, Script script) {
    this(name, description, promise, Optional.empty(), script);
  }

  /** The same fault, kept from running if there is a reason. */
  public ChaosFault unless(Optional<String> reason) {
    return new ChaosFault(name, description, promise, obstacle.or(() -> reason), script);
  }
}
