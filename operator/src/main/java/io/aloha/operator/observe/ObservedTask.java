package io.aloha.operator.observe;

import io.aloha.operator.desired.BackupTask;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A Job or Deployment that runs a backup tool.
 *
 * @param reports the last that its newest pod gave
 * @param trouble why that pod cannot run or ended badly, if Kubernetes has said so
 */
public record ObservedTask(
    HasMetadata object, State state, List<BackupTaskReport> reports, @Nullable String trouble) {
  /** How far a task has come. */
  public enum State {
    /** It has no pod that runs, and will get one. */
    WAITING,
    RUNNING,
    /** Its pod is ready, which only the archiver's takes as more than running. */
    READY,
    /** A Deployment that has no pod, and asks for none. */
    STOPPED,
    SUCCEEDED,
    FAILED
  }

  /** The last report of that kind. */
  public Optional<BackupTaskReport> last(String event) {
    return reports.stream()
        .filter(report -> report.event().equals(event))
        .reduce((earlier, later) -> later);
  }

  /** What went wrong last, in the tool's words if it had any. */
  public Optional<String> problem() {
    return last("failed")
        .map(failure -> failure.reason() + ": " + failure.message())
        .or(() -> Optional.ofNullable(trouble));
  }

  public boolean hasEnded() {
    return state == State.SUCCEEDED || state == State.FAILED;
  }

  public @Nullable String purpose() {
    return object.getMetadata().getAnnotations().get(BackupTask.PURPOSE);
  }

  /** Whether it was made for the same purpose as that Job. */
  public boolean serves(Job wanted) {
    return Objects.equals(purpose(), wanted.getMetadata().getAnnotations().get(BackupTask.PURPOSE));
  }
}
