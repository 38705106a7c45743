/**
 * Tests clients against a real cluster. ALOHA's own Java client is tested through faults, and the
 * common Redis libraries with their default settings.
 */
@NullMarked
package io.aloha.chaos.clients;

import org.jspecify.annotations.NullMarked;
