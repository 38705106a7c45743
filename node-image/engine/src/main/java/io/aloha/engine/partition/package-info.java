/**
 * What a partition keeps beside its keys: its readable epochs, the holds on them, the clock of its
 * tokens, and the exports that it exchanges with other partitions. Execution, resharding and the
 * archive all build on these.
 */
@NullMarked
package io.aloha.engine.partition;

import org.jspecify.annotations.NullMarked;
