/**
 * The databases under test. Each is started on loopback, in a folder of its own, and leaves nothing
 * behind.
 */
@NullMarked
package io.aloha.bench.server;

import org.jspecify.annotations.NullMarked;
