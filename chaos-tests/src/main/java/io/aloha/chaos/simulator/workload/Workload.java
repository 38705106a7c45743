package io.aloha.chaos.simulator.workload;

import java.util.List;

/** Makes up transactions. */
public interface Workload {
  List<Command> write();

  List<Command> read();

  /** Reads every key that was ever written. */
  List<Command> readEverything();

  /** Hears that a transaction which this workload made was sent. */
  default void sent(Call call) {}
}
