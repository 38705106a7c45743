/**
 * The lines of a log, as text or JSON. Whatever a node, a library or a procedure says passes
 * through here, so that none of it can pass for another line.
 */
@NullMarked
package io.aloha.server.log;

import org.jspecify.annotations.NullMarked;
