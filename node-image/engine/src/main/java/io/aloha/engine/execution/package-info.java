/**
 * Computes a partition's committed epochs. Operations run in version order until one has to wait
 * for another partition; from then on only those that share a key with a waiting one wait too, so
 * an epoch needs as many exchanges as its longest chain and no more.
 */
@NullMarked
package io.aloha.engine.execution;

import org.jspecify.annotations.NullMarked;
