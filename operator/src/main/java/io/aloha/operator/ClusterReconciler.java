package io.aloha.operator;

import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaCluster;
import io.aloha.operator.apply.PlanApplier;
import io.aloha.operator.desired.ClusterLabels;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.observe.ClusterObserver;
import io.aloha.operator.plan.ClusterPlanner;
import io.aloha.operator.plan.ClusterStatusBuilder;
import io.aloha.operator.plan.step.ClusterPlan;
import io.aloha.operator.plan.step.ClusterReadiness;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.javaoperatorsdk.operator.api.config.informer.InformerEventSourceConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.ControllerConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.api.reconciler.MaxReconciliationInterval;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.event.ResourceID;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import io.javaoperatorsdk.operator.processing.event.source.informer.InformerEventSource;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Runs a pass whenever a cluster or one of its objects changes, and twice a minute in any case. */
@ControllerConfiguration(
    name = "alohacluster",
    maxReconciliationInterval =
        @MaxReconciliationInterval(interval = 30, timeUnit = TimeUnit.SECONDS))
public final class ClusterReconciler implements Reconciler<AlohaCluster> {
  private static final Duration WHILE_UNSETTLED = Duration.ofSeconds(5);
  private static final Duration WHILE_SETTLED = Duration.ofSeconds(30);

  private final ClusterObserver observer;
  private final ClusterPlanner planner;
  private final PlanApplier applier;

  ClusterReconciler(
      KubernetesClient client, @ConfigProperty(name = "aloha.node-image") String nodeImage) {
    observer = new ClusterObserver(client);
    planner =
        new ClusterPlanner(
            nodeImage, Objects.requireNonNullElse(client.getNamespace(), "aloha-system"));
    applier = new PlanApplier(client);
  }

  @Override
  public UpdateControl<AlohaCluster> reconcile(AlohaCluster cached, Context<AlohaCluster> context) {
    UpdateControl<AlohaCluster> done = UpdateControl.noUpdate();
    return observer.observe(cached).map(this::advance).map(done::rescheduleAfter).orElse(done);
  }

  /** Gives the time until the next pass. */
  private Duration advance(ClusterObservation seen) {
    ClusterPlan plan = planner.plan(seen);
    Optional<String> refusal = applier.apply(seen.cluster(), plan.steps());
    ClusterReadiness readiness =
        refusal
            .map(message -> ClusterReadiness.blocked("WriteFailed", message))
            .orElse(plan.readiness());
    boolean settled =
        applier.report(seen.cluster(), ClusterStatusBuilder.of(seen, readiness))
            && readiness.ready();
    return refusal.isPresent()
        ? WHILE_UNSETTLED
        : ClusterPlanner.nextPass(seen, settled ? WHILE_SETTLED : WHILE_UNSETTLED);
  }

  @Override
  public List<EventSource<?, AlohaCluster>> prepareEventSources(
      EventSourceContext<AlohaCluster> context) {
    return List.of(
        watch(Pod.class, context),
        watch(StatefulSet.class, context),
        watch(ConfigMap.class, context),
        watch(Service.class, context),
        watch(PodDisruptionBudget.class, context),
        watch(Job.class, context),
        watch(Deployment.class, context),
        watchBackups(context));
  }

  private static EventSource<AlohaBackup, AlohaCluster> watchBackups(
      EventSourceContext<AlohaCluster> context) {
    return new InformerEventSource<>(
        InformerEventSourceConfiguration.from(AlohaBackup.class, AlohaCluster.class)
            .withSecondaryToPrimaryMapper(
                (AlohaBackup backup) ->
                    Set.of(
                        new ResourceID(
                            backup.getSpec().cluster(), backup.getMetadata().getNamespace())))
            .withNamespacesInheritedFromController()
            .build(),
        context);
  }

  private static <R extends HasMetadata> EventSource<R, AlohaCluster> watch(
      Class<R> type, EventSourceContext<AlohaCluster> context) {
    return new InformerEventSource<>(
        InformerEventSourceConfiguration.from(type, AlohaCluster.class)
            .withLabelSelector(ClusterLabels.CLUSTER)
            .withSecondaryToPrimaryMapper(ClusterReconciler::clusterOf)
            .withNamespacesInheritedFromController()
            .build(),
        context);
  }

  private static Set<ResourceID> clusterOf(HasMetadata object) {
    ObjectMeta metadata = object.getMetadata();
    return Optional.ofNullable(metadata.getLabels().get(ClusterLabels.CLUSTER))
        .map(name -> Set.of(new ResourceID(name, metadata.getNamespace())))
        .orElse(Set.of());
  }
}
