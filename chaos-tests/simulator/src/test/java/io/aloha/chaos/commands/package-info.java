/**
 * Tests of the commands that span partitions or time: procedures, watches, tokens and history. They
 * talk to real sessions and roles in the simulator's world, where time passes only when asked to.
 */
@NullMarked
package io.aloha.chaos.commands;

import org.jspecify.annotations.NullMarked;
