package io.aloha.chaos.tool.run;

import io.aloha.chaos.report.Level;
import io.aloha.chaos.report.Tally;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What went wrong in a run, other than with the data. */
final class Findings {
  private static final int LEAST_COMMITS = 20;

  final List<String> failures = new ArrayList<>();
  final List<String> remarks = new ArrayList<>();

  private final boolean judgesTiming;
  private final PrintStream out;

  Findings(boolean judgesTiming, PrintStream out) {
    this.judgesTiming = judgesTiming;
    this.out = out;
  }

  void fail(String what) {
    failures.add(what);
    out.println("       failure: " + what);
  }

  /** A workload that commits less than once in two seconds has proved nothing. */
  void judge(Tally tally, double seconds) {
    if (tally.committed() < Math.max(LEAST_COMMITS, seconds / 2)) {
      fail(
          "hardly anything committed: %d requests of the %s workload"
              .formatted(tally.committed(), tally.workload()));
    }
  }

  void judge(Level level) {
    if (!level.level()) {
      fail(
          String.format(
              Locale.ROOT,
              "not level: %s of %s rose from a peak of %.0f to a median of %.0f",
              level.resource(),
              level.node(),
              level.early(),
              level.late()));
    }
  }

  /** Something that an overloaded machine can cause too. */
  void failOnTiming(String what) {
    if (judgesTiming) {
      fail(what);
    } else {
      remarks.add(what);
      out.println("       remark: " + what);
    }
  }
}
