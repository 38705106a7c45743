/**
 * Carries frames between nodes: over TCP between processes, and by reference within one. A
 * connection runs one way, from the node that dialed it, and starts with a handshake. The wire
 * format is in docs/storage.md.
 */
@NullMarked
package io.aloha.server.network;

import org.jspecify.annotations.NullMarked;
