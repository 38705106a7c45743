/**
 * Tests that a whole cluster answers as Redis does. Most compare it with a real {@code
 * redis-server}, reply by reply.
 */
@NullMarked
package io.aloha.chaos.redis;

import org.jspecify.annotations.NullMarked;
