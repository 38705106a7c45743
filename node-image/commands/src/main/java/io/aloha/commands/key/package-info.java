/** The commands that act on a key of any type. */
@NullMarked
package io.aloha.commands.key;

import org.jspecify.annotations.NullMarked;
