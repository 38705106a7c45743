/**
 * A back end's log and checkpoint, as Chronicle Queues in one folder. A manifest says which queues
 * count and how long they are, which is what tells damage from a torn tail. The formats are in
 * docs/storage.md.
 */
@NullMarked
package io.aloha.server.volume;

import org.jspecify.annotations.NullMarked;
