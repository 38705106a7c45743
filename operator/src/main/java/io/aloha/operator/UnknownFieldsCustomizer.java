package io.aloha.operator;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.quarkus.kubernetes.client.KubernetesClientObjectMapperCustomizer;
import jakarta.inject.Singleton;

/**
 * Lets the operator read resources of a newer CRD, as during an upgrade or after a rollback. The
 * API server fills a new field's default into every resource, and one that cannot be read ends the
 * watch of all.
 */
@Singleton
final class UnknownFieldsCustomizer implements KubernetesClientObjectMapperCustomizer {
  @Override
  public void customize(ObjectMapper mapper) {
    mapper.disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
  }
}
