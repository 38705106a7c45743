/** The command line of {@code aloha bench}, which measures ALOHA beside Redis and PostgreSQL. */
@NullMarked
package io.aloha.bench;

import org.jspecify.annotations.NullMarked;
