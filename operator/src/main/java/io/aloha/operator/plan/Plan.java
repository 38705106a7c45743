package io.aloha.operator.plan;

import java.util.List;

/** What one pass does, in order, and where the cluster stands. */
public record Plan(List<Step> steps, Verdict verdict) {
  static Plan idle(Verdict verdict) {
    return new Plan(List.of(), verdict);
  }
}
