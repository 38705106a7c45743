/** The commands that act on strings. */
@NullMarked
package io.aloha.commands.string;

import org.jspecify.annotations.NullMarked;
