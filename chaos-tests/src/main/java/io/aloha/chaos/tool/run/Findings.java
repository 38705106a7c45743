package io.aloha.chaos.tool.run;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;

/** What went wrong in a run, other than with the data. */
final class Findings {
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
