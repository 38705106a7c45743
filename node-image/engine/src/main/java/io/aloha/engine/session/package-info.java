/**
 * The state of each client's connection, apart from its socket: its login, its MULTI block, its
 * watched keys and its snapshot. A {@link io.aloha.engine.session.ClientSession} checks each
 * request, and submits one transaction for each command or block.
 */
@NullMarked
package io.aloha.engine.session;

import org.jspecify.annotations.NullMarked;
