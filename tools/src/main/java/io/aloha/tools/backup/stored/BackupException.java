package io.aloha.tools.backup.stored;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A backup tool cannot go on, for a reason that its message gives in full. */
public final class BackupException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  /** The kinds of failure. Their labels are part of the tools' output. */
  public enum Reason {
    UNAVAILABLE("Unavailable"),
    MISSING("Missing"),
    TRUNCATED("Truncated"),
    ALTERED("Altered"),
    NEWER_FORMAT("NewerFormat"),
    ACCESS_DENIED("AccessDenied"),
    BAD_LOCATION("BadLocation"),
    OUTSIDE_ARCHIVE("OutsideArchive"),
    AMBIGUOUS("Ambiguous"),
    NAME_TAKEN("NameTaken"),
    NO_ROOM("NoRoom"),
    LEVEL_TOO_LOW("LevelTooLow");

    private final String label;

    Reason(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }

    /** Whether a person must act before another try can succeed. */
    public boolean isFinal() {
      return this != UNAVAILABLE;
    }
  }

  @FormatMethod
  public BackupException(Reason reason, String format, @Nullable Object... values) {
    super(String.format(Locale.ROOT, format, values));
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
