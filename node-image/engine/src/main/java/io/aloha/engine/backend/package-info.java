/**
 * The back end: one replica of one partition. It logs parts and caps as they arrive, computes an
 * epoch's functors when it commits, and checkpoints. A learner catches up by copying its primary's
 * checkpoint and log.
 */
@NullMarked
package io.aloha.engine.backend;

import org.jspecify.annotations.NullMarked;
