/**
 * The probes and the metrics endpoint. They answer from an event loop of their own, so they work
 * while the role is busy.
 */
@NullMarked
package io.aloha.server.health;

import org.jspecify.annotations.NullMarked;
