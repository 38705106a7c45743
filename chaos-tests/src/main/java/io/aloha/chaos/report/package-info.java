/**
 * What a chaos run found, and the two forms in which it is written: a JSON summary and one HTML
 * page.
 */
@NullMarked
package io.aloha.chaos.report;

import org.jspecify.annotations.NullMarked;
