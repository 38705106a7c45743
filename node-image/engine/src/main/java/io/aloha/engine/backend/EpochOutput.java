package io.aloha.engine.backend;

import io.aloha.engine.message.Message;

/**
 * Results for a front end, or exports for a partition.
 *
 * @param receiver the front end's identity, or the partition's number
 */
record EpochOutput(long epoch, long receiver, Message message, int bytes) {}
