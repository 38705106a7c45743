/** How the results of a command's operations become its reply. */
@NullMarked
package io.aloha.commands.reply;

import org.jspecify.annotations.NullMarked;
