/**
 * Everything that nodes say to each other or keep on a volume, as records that know their own
 * encoding. {@link io.aloha.engine.message.Stored} kinds are a storage format and must stay
 * readable forever; the others change with the peer protocol's version.
 */
@NullMarked
package io.aloha.engine.message;

import org.jspecify.annotations.NullMarked;
