/**
 * The table in which a front end finds a command by its name. The definitions of the commands that
 * only touch keys are in a package for each type, and {@link io.aloha.commands.DataCommands} lists
 * them. The engine adds the commands that act on a connection or on the server.
 */
@NullMarked
package io.aloha.commands;

import org.jspecify.annotations.NullMarked;
