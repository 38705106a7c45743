/**
 * What must hold in every run, one class each. An invariant watches the world from the moment it is
 * made, makes a last check when the run is over, and reports to the world what it finds.
 */
@NullMarked
package io.aloha.chaos.simulator.invariant;

import org.jspecify.annotations.NullMarked;
