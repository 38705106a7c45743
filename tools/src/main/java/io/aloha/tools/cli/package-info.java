/**
 * The commands of {@code aloha}, one class each. They parse flags and print; the work is done in
 * the other packages. Every failure ends as one line on standard error and a non-zero exit.
 */
@NullMarked
package io.aloha.tools.cli;

import org.jspecify.annotations.NullMarked;
