/** The command {@code aloha bench}, which measures ALOHA beside its peers. */
@NullMarked
package io.aloha.bench;

import org.jspecify.annotations.NullMarked;
