/**
 * Tests the metrics, the alert rules and the dashboard. A real Prometheus scrapes a cluster and
 * answers their queries.
 */
@NullMarked
package io.aloha.chaos.monitoring;

import org.jspecify.annotations.NullMarked;
