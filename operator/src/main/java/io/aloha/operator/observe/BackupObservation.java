package io.aloha.operator.observe;

import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaCluster;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One backup as it was found.
 *
 * @param cluster null if none has the name that the backup gives
 */
public record BackupObservation(
    AlohaBackup backup, Instant now, @Nullable AlohaCluster cluster, @Nullable ObservedTask job) {}
