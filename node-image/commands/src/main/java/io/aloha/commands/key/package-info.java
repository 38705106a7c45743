/**
 * The definitions of the commands that work on a key of any type. They delete, rename, copy and
 * list keys, and read and set expiries.
 */
@NullMarked
package io.aloha.commands.key;

import org.jspecify.annotations.NullMarked;
