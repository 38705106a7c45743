/**
 * Clients that speak Redis commands to the front ends' real sessions, and act on the replies. Each
 * plays one feature through a storm, and knows what must hold of it.
 */
@NullMarked
package io.aloha.chaos.simulator.actor;

import org.jspecify.annotations.NullMarked;
