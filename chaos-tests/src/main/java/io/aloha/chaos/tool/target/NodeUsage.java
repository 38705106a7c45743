package io.aloha.chaos.tool.target;

/**
 * What one node uses at one moment.
 *
 * @param memoryBytes resident and anonymous, so without the page cache
 * @param diskBytes the blocks in use on its volume, or 0 if it has none
 */
public record NodeUsage(
    String node, long memoryBytes, long threads, long descriptors, long diskBytes) {}
