/**
 * The Redis protocol on a front end's sockets: RESP2 and RESP3, replies in request order, and a
 * bound on what any connection can make the node hold. Everything here runs on the front end's
 * event loop.
 */
@NullMarked
package io.aloha.server.resp;

import org.jspecify.annotations.NullMarked;
