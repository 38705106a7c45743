package io.aloha.tools.release;

import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** The version in the jar's manifest. */
public final class ReleaseVersion implements IVersionProvider {
  @Override
  public String[] getVersion() {
    String version = ReleaseVersion.class.getPackage().getImplementationVersion();
    return new String[] {"aloha " + Objects.requireNonNullElse(version, "(not packaged)")};
  }
}
