package io.aloha.chaos.report;

import io.aloha.chaos.tool.target.NodeUsage;

/** The resources that must stay level, each with the rise that still counts as that. */
enum ResourceGauge {
  MEMORY("memory, MiB", 48),
  THREADS("threads", 8),
  DESCRIPTORS("file descriptors", 16),
  DISK("disk, MiB", 16);

  private static final double MEBIBYTE = 1 << 20;

  final String label;
  final double slack;

  ResourceGauge(String label, double slack) {
    this.label = label;
    this.slack = slack;
  }

  double of(NodeUsage usage) {
    return switch (this) {
      case MEMORY -> usage.memoryBytes() / MEBIBYTE;
      case THREADS -> (double) usage.threads();
      case DESCRIPTORS -> (double) usage.descriptors();
      case DISK -> usage.diskBytes() / MEBIBYTE;
    };
  }
}
