package io.aloha.bench.experiment;

import java.util.function.Function;

/**
 * Something to measure on a server.
 *
 * @param heat is shared by the works whose figures are compared
 */
record Work(String name, String heat, Function<Stand, Trial> prepare) {
  Work(String name, Function<Stand, Trial> prepare) {
    this(name, name, prepare);
  }
}
