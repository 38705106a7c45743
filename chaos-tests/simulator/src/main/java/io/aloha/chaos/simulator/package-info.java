/**
 * Runs the engine's real roles on one thread, from a seed that decides the cluster, the workload
 * and every fault. The same seed always gives the same run, so a failure can be replayed and
 * traced.
 */
@NullMarked
package io.aloha.chaos.simulator;

import org.jspecify.annotations.NullMarked;
