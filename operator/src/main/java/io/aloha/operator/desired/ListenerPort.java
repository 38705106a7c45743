package io.aloha.operator.desired;

import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.ContainerPortBuilder;
import io.fabric8.kubernetes.api.model.ServicePort;
import io.fabric8.kubernetes.api.model.ServicePortBuilder;

/** The ports that nodes listen on. */
public enum ListenerPort {
  CLIENT("redis", 6379),
  PEER("peer", 7400),
  HEALTH("health", 8080);

  private final String label;
  private final int number;

  ListenerPort(String label, int number) {
    this.label = label;
    this.number = number;
  }

  /** This port's address on a host, which may be an IPv6 address. */
  public String on(String host) {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + number;
  }

  public int number() {
    return number;
  }

  ContainerPort ofContainer() {
    return new ContainerPortBuilder()
        .withName(label)
        .withContainerPort(number)
        .withProtocol("TCP")
        .build();
  }

  ServicePort ofService() {
    return new ServicePortBuilder()
        .withName(label)
        .withPort(number)
        .withProtocol("TCP")
        .withNewTargetPort(label)
        .build();
  }
}
