/**
 * Redis commands, apart from any socket. One table says how each command turns its arguments into
 * operations and their results into a reply, and a {@link io.aloha.engine.command.Session} makes
 * one transaction of each command or MULTI block.
 */
@NullMarked
package io.aloha.engine.session;

import org.jspecify.annotations.NullMarked;
