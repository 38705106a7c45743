/**
 * Reads transcripts, the text files of requests and replies in {@code src/test/transcripts}, and
 * plays them against a server. It knows nothing of the engine, so the same code plays them against
 * a real Redis.
 */
@NullMarked
package io.aloha.engine.transcript;

import org.jspecify.annotations.NullMarked;
