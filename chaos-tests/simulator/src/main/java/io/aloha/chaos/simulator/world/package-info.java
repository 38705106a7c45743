/**
 * Everything around the engine's roles, made from a seed: time, machines, the network, disks and
 * the membership store. Each part does the worst that its port in {@code io.aloha.engine.host}
 * allows, and has methods by which faults and scenarios disturb it.
 */
@NullMarked
package io.aloha.chaos.simulator.world;

import org.jspecify.annotations.NullMarked;
