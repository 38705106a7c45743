/**
 * The programs that a benchmark starts. They run in a temporary folder and end with it, and Linux
 * tells how much CPU time and memory they use.
 */
@NullMarked
package io.aloha.bench.process;

import org.jspecify.annotations.NullMarked;
