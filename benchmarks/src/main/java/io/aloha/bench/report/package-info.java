/** The results, as JSON, Markdown tables and SVG charts. */
@NullMarked
package io.aloha.bench.report;

import org.jspecify.annotations.NullMarked;
