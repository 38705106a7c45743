package io.aloha.operator.election;

import io.javaoperatorsdk.operator.Operator;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Locale;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** Stands in for the SDK's health check, which a standby would never pass. */
@Singleton
final class OperatorProbes {
  private final OperatorElection election;
  private final Operator operator;

  OperatorProbes(OperatorElection election, Operator operator) {
    this.election = election;
    this.operator = operator;
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck ready() {
    return () -> {
      LeaseElection.Stage stage = election.stage();
      return HealthCheckResponse.named("election")
          .withData("stage", stage.name().toLowerCase(Locale.ROOT))
          .status(
              stage == LeaseElection.Stage.STANDBY
                  || (stage == LeaseElection.Stage.LEADING
                      && operator.getRuntimeInfo().allEventSourcesAreHealthy()))
          .build();
    };
  }

  /** An API server that is away fails no liveness probe, as a restart would not help. */
  @Produces
  @Singleton
  @Liveness
  HealthCheck live() {
    return () -> HealthCheckResponse.named("watches").status(!election.hasLostAWatch()).build();
  }
}
