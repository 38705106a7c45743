/**
 * The steps that make a change to a file or folder survive a power cut. Volumes and the membership
 * file share them.
 */
@NullMarked
package io.aloha.server.disk;

import org.jspecify.annotations.NullMarked;
