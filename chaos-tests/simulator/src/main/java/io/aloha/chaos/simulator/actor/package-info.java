/**
 * Clients that speak Redis commands to the front ends' real sessions, and act on the replies. Each
 * uses one feature while faults are injected, and checks what that feature promises.
 */
@NullMarked
package io.aloha.chaos.simulator.actor;

import org.jspecify.annotations.NullMarked;
