/**
 * Tests backups, archives and restores of real local clusters, to folders and to an S3 server that
 * the tests start. It also checks that the stored fixtures of earlier releases still open.
 */
@NullMarked
package io.aloha.chaos.backup;

import org.jspecify.annotations.NullMarked;
