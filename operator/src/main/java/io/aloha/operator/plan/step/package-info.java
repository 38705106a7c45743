/** The steps of which a plan consists. */
@NullMarked
package io.aloha.operator.plan.step;

import org.jspecify.annotations.NullMarked;
