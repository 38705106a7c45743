/**
 * The command line of {@code aloha bench}. It measures ALOHA beside Redis and PostgreSQL, or beside
 * a past commit of its own.
 */
@NullMarked
package io.aloha.bench;

import org.jspecify.annotations.NullMarked;
