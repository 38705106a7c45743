/**
 * A cluster of real processes on this machine, and the faults that can be inflicted on it. Its
 * nodes talk through relays, and as root keep their data on loop devices.
 */
@NullMarked
package io.aloha.chaos.process;

import org.jspecify.annotations.NullMarked;
