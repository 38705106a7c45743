/**
 * Everything around the engine's roles, made from a seed: time, machines, the network, disks and
 * the membership store. Each part does the worst that its port in {@code io.aloha.engine.host}
 * allows, and offers the levers that faults and scripts pull.
 */
@NullMarked
package io.aloha.chaos.simulator.world;

import org.jspecify.annotations.NullMarked;
