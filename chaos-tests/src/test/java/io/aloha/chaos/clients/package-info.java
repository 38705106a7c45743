/**
 * Tests of clients against a cluster in the test's process: ALOHA's own Java client, through
 * faults, and the common Redis libraries with their defaults.
 */
@NullMarked
package io.aloha.chaos.clients;

import org.jspecify.annotations.NullMarked;
