/** Carries out a plan against the API server. It decides nothing, and logs every write. */
@NullMarked
package io.aloha.operator.apply;

import org.jspecify.annotations.NullMarked;
