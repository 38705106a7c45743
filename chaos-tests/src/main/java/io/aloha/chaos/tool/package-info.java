/**
 * The command line of {@code aloha chaos}. It reads the flags, chooses the faults and the kind of
 * cluster, and starts the run.
 */
@NullMarked
package io.aloha.chaos.tool;

import org.jspecify.annotations.NullMarked;
