/**
 * Feeds arbitrary commands to a simulated cluster. Every replica computes the same commands, so one
 * that made a back end throw would stop them all, and again at each replay.
 */
@NullMarked
package io.aloha.chaos.fuzz;

import org.jspecify.annotations.NullMarked;
