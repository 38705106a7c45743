/**
 * The definitions of the commands on strings, which include counters. Each checks its arguments,
 * adds its operations and says how their results make the reply.
 */
@NullMarked
package io.aloha.commands.string;

import org.jspecify.annotations.NullMarked;
