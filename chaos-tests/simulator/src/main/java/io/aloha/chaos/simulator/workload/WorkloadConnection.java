package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.commands.transaction.DatabaseConnection;

/** One client's connection to one run of a front end. */
public record WorkloadConnection(
    int number, SimulatedProcess frontEnd, DatabaseConnection client) {}
