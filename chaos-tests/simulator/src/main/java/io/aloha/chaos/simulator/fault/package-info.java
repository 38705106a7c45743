/**
 * What goes wrong in a random run, and when. A seed picks the rate of each fault; some strike at
 * random moments and some at a step of the protocol. Every fault passes by itself, and none takes
 * the last good copy of a partition.
 */
@NullMarked
package io.aloha.chaos.simulator.fault;

import org.jspecify.annotations.NullMarked;
