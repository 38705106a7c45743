package io.aloha.operator.observe;

import io.aloha.cluster.membership.LevelOutlook;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the epoch managers said when they were asked how far the level could rise.
 *
 * @param outlook the first that one of them gave, or null if none did
 * @param olderManagers those that answered as a release does that knows only the first level
 */
public record ObservedLevels(@Nullable LevelOutlook outlook, List<String> olderManagers) {
  /** None was asked, or none answered. */
  public static final ObservedLevels NO_ANSWER = new ObservedLevels(null, List.of());
}
