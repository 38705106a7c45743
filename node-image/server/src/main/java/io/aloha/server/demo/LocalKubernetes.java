package io.aloha.server.demo;

import io.aloha.engine.host.Events;
import io.aloha.engine.host.HaltException;
import io.aloha.server.client.Problems;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The Kubernetes of {@code aloha kube}. It is taken down only if it was started for the demo. */
final class LocalKubernetes implements Kubernetes {
  private final String script;
  private final Events events;
  private volatile boolean startedHere;

  LocalKubernetes(Path checkout, Events events) {
    script = checkout.resolve("chaos-tests/kube/cluster").toString();
    this.events = events;
  }

  @Override
  public Kubectl open() {
    Kubectl kubectl = new Kubectl(List.of(script, "ctl"));
    startedHere = !new Kubectl(List.of(script)).attempt("kubeconfig").succeeded();
    if (startedHere || !kubectl.findsOperator()) {
      run("up");
    }
    return kubectl;
  }

  @Override
  public void close() {
    if (startedHere) {
      run("down");
    }
  }

  private void run(String verb) {
    events.info("aloha kube " + verb);
    try {
      if (new ProcessBuilder(script, verb).inheritIO().start().onExit().join().exitValue() != 0) {
        throw new HaltException("'aloha kube " + verb + "' failed; its output is above");
      }
    } catch (IOException e) {
      throw Problems.of("cannot run " + script, e);
    }
  }
}
