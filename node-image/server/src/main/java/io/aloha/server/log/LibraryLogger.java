package io.aloha.server.log;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/** Passes on a library's warnings and errors. Its finer levels could show secrets, and stay off. */
final class LibraryLogger extends LegacyAbstractLogger {
  private static final long serialVersionUID = 1;

  /**
   * The first warns when a peer calls just as the port closes, which peers do at every stop. The
   * second warns that ALOHA's own resources are v1alpha1.
   */
  private static final Set<String> NOISY =
      Set.of(
          "io.netty.bootstrap.ServerBootstrap",
          "io.fabric8.kubernetes.client.dsl.internal.VersionUsageUtils");

  /** It hands each failure that it logs to its caller too. */
  private static final String REDUNDANT =
      "io.fabric8.kubernetes.client.dsl.internal.ExecWebSocketListener";

  LibraryLogger(String name) {
    this.name = name;
  }

  @Override
  public boolean isTraceEnabled() {
    return false;
  }

  @Override
  public boolean isDebugEnabled() {
    return false;
  }

  @Override
  public boolean isInfoEnabled() {
    return false;
  }

  @Override
  public boolean isWarnEnabled() {
    return isErrorEnabled() && !NOISY.contains(name);
  }

  @Override
  public boolean isErrorEnabled() {
    return !name.equals(REDUNDANT);
  }

  @Override
  protected @Nullable String getFullyQualifiedCallerName() {
    return null;
  }

  @Override
  protected void handleNormalizedLoggingCall(
      Level level,
      @Nullable Marker marker,
      @Nullable String pattern,
      Object @Nullable [] arguments,
      @Nullable Throwable cause) {
    ConsoleLog.log(
        level.name(),
        name.substring(name.lastIndexOf('.') + 1),
        String.valueOf(MessageFormatter.basicArrayFormat(pattern, arguments)),
        cause);
  }
}
