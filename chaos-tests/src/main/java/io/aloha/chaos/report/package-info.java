/**
 * Holds what a chaos run found. It is written in two forms, a JSON summary for programs and one
 * HTML page for people.
 */
@NullMarked
package io.aloha.chaos.report;

import org.jspecify.annotations.NullMarked;
