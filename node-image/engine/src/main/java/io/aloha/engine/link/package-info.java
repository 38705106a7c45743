/**
 * What all three roles share: adopting membership versions, answering the epoch managers' beacons,
 * and a reliable link to each other member. A link lasts for one membership version, which is how
 * older versions are fenced.
 */
@NullMarked
package io.aloha.engine.link;

import org.jspecify.annotations.NullMarked;
