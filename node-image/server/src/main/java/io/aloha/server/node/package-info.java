/**
 * Runs the engine's roles for real. It gives each its event loop, sockets, disk and log, and ends
 * it when it fails.
 */
@NullMarked
package io.aloha.server.node;

import org.jspecify.annotations.NullMarked;
