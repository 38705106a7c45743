/**
 * The definitions of the commands that act on a connection or on the server, or that need the
 * session's state. {@link io.aloha.engine.session.command.SessionCommands} joins them with the data
 * commands into one table.
 */
@NullMarked
package io.aloha.engine.session.command;

import org.jspecify.annotations.NullMarked;
