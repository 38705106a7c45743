package io.aloha.chaos.simulator.workload;

import java.util.List;

/** Makes up transactions. */
public interface SimulatedWorkload {
  List<WorkloadCommand> write();

  List<WorkloadCommand> read();

  /** Reads every key that was ever written. */
  List<WorkloadCommand> readEverything();

  /** Hears that a transaction which this workload made was sent. */
  default void sent(RecordedCall call) {}
}
