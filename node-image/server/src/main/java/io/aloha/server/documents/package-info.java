/**
 * The topology and the membership, kept in files or in ConfigMaps. Every access runs off the epoch
 * manager's loop and has a deadline.
 */
@NullMarked
package io.aloha.server.documents;

import org.jspecify.annotations.NullMarked;
