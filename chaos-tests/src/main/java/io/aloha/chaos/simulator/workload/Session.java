package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.NodeProcess;
import io.aloha.engine.transaction.Client;

/** One client's connection to one run of a front end. */
public record Session(int number, NodeProcess frontEnd, Client client) {}
