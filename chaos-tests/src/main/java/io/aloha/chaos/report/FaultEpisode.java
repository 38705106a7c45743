package io.aloha.chaos.report;

/**
 * One fault as it was inflicted. Times count from the start of the run.
 *
 * @param evidence what proved that it took effect; empty if nothing did
 * @param endSeconds when the cluster was whole again
 * @param pauseMillis the longest time without a committed write on a front end that was not struck;
 *     if all were, on all together
 * @param errors those that clients of the front ends that were not struck got
 */
public record FaultEpisode(
    String fault,
    String what,
    String evidence,
    double startSeconds,
    double endSeconds,
    long pauseMillis,
    long errors) {}
