/** What a command's definition is written against. */
@NullMarked
package io.aloha.commands.definition;

import org.jspecify.annotations.NullMarked;
