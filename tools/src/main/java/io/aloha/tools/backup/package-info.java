/**
 * The tools that take, archive, check, prune and restore backups. Each is an ordinary client of one
 * front end, holds one file in memory at a time, and may be killed and run again at any moment.
 */
@NullMarked
package io.aloha.tools.backup;

import org.jspecify.annotations.NullMarked;
