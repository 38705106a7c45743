package io.aloha.chaos.report;

import io.aloha.chaos.tool.target.Usage;

/** What a node used at some time since the start of the run. */
public record Sample(double seconds, Usage usage) {}
