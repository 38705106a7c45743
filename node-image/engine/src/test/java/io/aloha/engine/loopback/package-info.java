/**
 * A whole cluster of the engine's real roles on the test's thread, for playing transcripts. Nothing
 * fails in it and its clock moves only when asked to; faults are the simulator's job.
 */
@NullMarked
package io.aloha.engine.loopback;

import org.jspecify.annotations.NullMarked;
