/**
 * The primary epoch manager's work under one membership version. It first recovers the epochs that
 * the last version left open, and then grants, closes and commits new ones.
 */
@NullMarked
package io.aloha.engine.epoch;

import org.jspecify.annotations.NullMarked;
