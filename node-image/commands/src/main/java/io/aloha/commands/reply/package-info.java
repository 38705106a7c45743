/**
 * Turns the results of a command's operations into its reply. A planner returns a {@link
 * io.aloha.commands.reply.ReplyPlan}, which writes RESP3's types once the results have arrived.
 */
@NullMarked
package io.aloha.commands.reply;

import org.jspecify.annotations.NullMarked;
