/**
 * A node's Prometheus metrics. The role's loop writes only to plain counters. Micrometer is loaded
 * by the first scrape, and reads them from a thread of its own.
 */
@NullMarked
package io.aloha.server.metrics;

import org.jspecify.annotations.NullMarked;
