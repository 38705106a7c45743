/**
 * The simulated clients and what they ask for. They reach a front end the way a connection does,
 * and keep a record of every transaction for the invariants to judge.
 */
@NullMarked
package io.aloha.chaos.simulator.workload;

import org.jspecify.annotations.NullMarked;
