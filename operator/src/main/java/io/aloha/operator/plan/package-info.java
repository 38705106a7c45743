/**
 * Decides the next step from an observation, with no I/O and no memory of earlier passes. So the
 * operator may stop at any point and carry on from what it finds.
 */
@NullMarked
package io.aloha.operator.plan;

import org.jspecify.annotations.NullMarked;
