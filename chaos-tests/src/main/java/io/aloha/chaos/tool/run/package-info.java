/**
 * Carries out one chaos run, from its start to its verdict. It starts the clients, inflicts the
 * scheduled faults one at a time and measures each, and then has the history checked.
 */
@NullMarked
package io.aloha.chaos.tool.run;

import org.jspecify.annotations.NullMarked;
