/** The metrics, alert rules and dashboard, as a real Prometheus sees them. */
@NullMarked
package io.aloha.chaos.monitoring;

import org.jspecify.annotations.NullMarked;
