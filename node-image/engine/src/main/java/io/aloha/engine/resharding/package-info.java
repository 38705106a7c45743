/**
 * Moves slots between partitions as a part of computing each epoch. Every step follows from the
 * log, so replicas, replays and failovers need nothing of their own.
 */
@NullMarked
package io.aloha.engine.resharding;

import org.jspecify.annotations.NullMarked;
