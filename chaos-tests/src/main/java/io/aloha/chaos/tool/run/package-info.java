/**
 * One chaos run from start to verdict: it starts the clients, inflicts the scheduled faults one at
 * a time, measures each, and has the history judged.
 */
@NullMarked
package io.aloha.chaos.tool.run;

import org.jspecify.annotations.NullMarked;
