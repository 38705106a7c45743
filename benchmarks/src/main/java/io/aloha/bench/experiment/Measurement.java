package io.aloha.bench.experiment;

import java.util.function.Function;

/**
 * Something to measure on a server.
 *
 * @param heat is shared by the works whose figures are compared
 */
record Measurement(String name, String heat, Function<ServerUnderTest, Trial> prepare) {
  Measurement(String name, Function<ServerUnderTest, Trial> prepare) {
    this(name, name, prepare);
  }
}
