/**
 * The results of a benchmark. They are stored as JSON, and presented as Markdown tables and SVG
 * charts.
 */
@NullMarked
package io.aloha.bench.report;

import org.jspecify.annotations.NullMarked;
