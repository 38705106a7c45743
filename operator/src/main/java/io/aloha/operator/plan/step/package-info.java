/**
 * What the planners produce: the writes of one pass, and the conditions that they report. These are
 * plain values, which {@code apply} carries out.
 */
@NullMarked
package io.aloha.operator.plan.step;

import org.jspecify.annotations.NullMarked;
