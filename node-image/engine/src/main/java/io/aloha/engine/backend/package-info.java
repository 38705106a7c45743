/**
 * The back-end role, which is one replica of one partition. It logs parts and caps as they arrive,
 * has each committed epoch computed, and writes checkpoints. A learner catches up by copying its
 * primary's checkpoint and log.
 */
@NullMarked
package io.aloha.engine.backend;

import org.jspecify.annotations.NullMarked;
