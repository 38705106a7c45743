package io.aloha.chaos.report;

import io.aloha.chaos.history.ObservedTransaction.Outcome;
import io.aloha.chaos.workload.RecordedRequest;
import java.util.List;

/**
 * How the requests of one workload ended.
 *
 * @param declined their own condition did not hold: no funds, or a watched key had changed
 * @param refused an error said that they did not run
 */
public record RequestCounts(
    String workload, long committed, long declined, long refused, long unknown) {
  public static RequestCounts of(String workload, List<RecordedRequest> operations) {
    List<RecordedRequest> own =
        operations.stream().filter(each -> each.workload().equals(workload)).toList();
    long committed = own.stream().filter(RecordedRequest::committed).count();
    long unknown = own.stream().filter(each -> each.outcome() == Outcome.UNKNOWN).count();
    long refused =
        own.stream().filter(each -> each.outcome() == Outcome.DID_NOT_RUN && each.failed()).count();
    return new RequestCounts(
        workload, committed, own.size() - committed - unknown - refused, refused, unknown);
  }
}
