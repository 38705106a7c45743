package io.aloha.chaos.tool.run;

import io.aloha.chaos.report.RequestCounts;
import io.aloha.chaos.report.ResourceTrend;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What went wrong in a run, other than with the data. */
final class RunFindings {
  private static final int LEAST_COMMITS = 20;

  final List<String> failures = new ArrayList<>();
  final List<String> remarks = new ArrayList<>();

  private final boolean judgesTiming;
  private final PrintStream out;

  RunFindings(boolean judgesTiming, PrintStream out) {
    this.judgesTiming = judgesTiming;
    this.out = out;
  }

  void fail(String what) {
    failures.add(what);
    out.println("       failure: " + what);
  }

  /** A workload that commits less than once in two seconds has proved nothing. */
  void judge(RequestCounts counts, double seconds) {
    if (counts.committed() < Math.max(LEAST_COMMITS, seconds / 2)) {
      fail(
          "hardly anything committed: %d requests of the %s workload"
              .formatted(counts.committed(), counts.workload()));
    }
  }

  void judge(ResourceTrend trend) {
    if (!trend.level()) {
      fail(
          String.format(
              Locale.ROOT,
              "not level: %s of %s rose from a peak of %.0f to a median of %.0f",
              trend.resource(),
              trend.node(),
              trend.early(),
              trend.late()));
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
