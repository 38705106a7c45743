package io.aloha.bench.experiment;

import io.aloha.bench.report.Result;
import java.util.function.Function;

/** Something to measure on a server. */
record Work(String name, Function<Stand, Result> measure) {}
