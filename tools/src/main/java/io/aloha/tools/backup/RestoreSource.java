package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.BackupLocation;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What to restore. With neither a name nor a time, that is the newest state at the location.
 *
 * @param backup the name of the backup to start from
 * @param time the state is that after the last epoch before this moment
 */
public record RestoreSource(
    BackupLocation location, @Nullable String backup, @Nullable Instant time) {}
