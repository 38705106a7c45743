/**
 * What defines a command: its name, arity, kind and keys, and the planner that turns a request into
 * operations. The request itself, the limits on its size and the error for bad arguments are here
 * too.
 */
@NullMarked
package io.aloha.commands.definition;

import org.jspecify.annotations.NullMarked;
