/**
 * The programs that a benchmark starts: their folders, their end, and what Linux says that they
 * use.
 */
@NullMarked
package io.aloha.bench.process;

import org.jspecify.annotations.NullMarked;
