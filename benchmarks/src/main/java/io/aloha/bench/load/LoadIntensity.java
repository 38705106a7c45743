package io.aloha.bench.load;

/**
 * How hard a generator pushes.
 *
 * @param depth the most unanswered transactions on one connection
 * @param rate transactions a second on a fixed schedule, or 0 for as many as are answered
 */
public record LoadIntensity(int connections, int depth, double rate) {}
