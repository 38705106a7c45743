package io.aloha.chaos.report;

import io.aloha.chaos.tool.target.NodeUsage;

/** What a node used at some time since the start of the run. */
public record UsageSample(double seconds, NodeUsage usage) {}
