package io.aloha.bench.server;

import io.aloha.bench.process.BenchWorkspace;
import java.util.Map;

/** A running database. It ends with its workspace. */
public interface BenchDatabase {
  BenchWorkspace workspace();

  /** The product and its version. */
  String version();

  /** The ids of its processes, by name. */
  Map<String, Long> processes();

  /** Fails if it has lost a process or a replica, which would flatter a measurement. */
  void requireIntact();
}
