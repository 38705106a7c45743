/**
 * What a role needs from whatever runs it, and what it offers in return. The server implements
 * these with sockets and files, and the simulator from a seed. Every call, and every callback,
 * happens on the role's one thread, and no callback runs inside the call that asked for it.
 */
@NullMarked
package io.aloha.engine.host;

import org.jspecify.annotations.NullMarked;
