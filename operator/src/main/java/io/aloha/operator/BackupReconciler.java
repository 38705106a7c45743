package io.aloha.operator;

import io.aloha.crds.AlohaBackup;
import io.aloha.operator.apply.PlanApplier;
import io.aloha.operator.observe.BackupObservation;
import io.aloha.operator.observe.ClusterObserver;
import io.aloha.operator.plan.backup.BackupResourcePlanner;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.ControllerConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.MaxReconciliationInterval;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Runs a pass every two seconds until a backup has ended, as no watch reports its progress. */
@ControllerConfiguration(
    name = "alohabackup",
    maxReconciliationInterval =
        @MaxReconciliationInterval(interval = 10, timeUnit = TimeUnit.MINUTES))
public final class BackupReconciler implements Reconciler<AlohaBackup> {
  private static final Duration WHILE_UNSETTLED = Duration.ofSeconds(2);

  private final ClusterObserver observer;
  private final PlanApplier applier;
  private final String nodeImage;

  BackupReconciler(
      KubernetesClient client, @ConfigProperty(name = "aloha.node-image") String nodeImage) {
    this.observer = new ClusterObserver(client);
    this.applier = new PlanApplier(client);
    this.nodeImage = nodeImage;
  }

  @Override
  public UpdateControl<AlohaBackup> reconcile(AlohaBackup cached, Context<AlohaBackup> context) {
    boolean settled = observer.observe(cached).map(this::advance).orElse(true);
    UpdateControl<AlohaBackup> done = UpdateControl.noUpdate();
    return settled ? done : done.rescheduleAfter(WHILE_UNSETTLED);
  }

  /** One more pass follows the end, to remove the Job. */
  private boolean advance(BackupObservation seen) {
    BackupResourcePlanner.BackupPlan plan = BackupResourcePlanner.plan(seen, nodeImage);
    Optional<String> refusal = applier.apply(seen.backup(), plan.steps());
    if (plan.status().hasEnded() && plan.status().equals(seen.backup().getStatus())) {
      return refusal.isEmpty();
    }
    applier.report(
        seen.backup(),
        refusal.map(message -> BackupResourcePlanner.refused(seen, message)).orElse(plan.status()));
    return false;
  }
}
