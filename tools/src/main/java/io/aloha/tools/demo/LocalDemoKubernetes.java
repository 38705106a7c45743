package io.aloha.tools.demo;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.EventLog;
import io.aloha.tools.client.FailureMessages;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The Kubernetes of {@code aloha kube}. It is taken down only if it was started for the demo. */
final class LocalDemoKubernetes implements DemoKubernetes {
  private final String script;
  private final EventLog events;
  private volatile boolean startedHere;

  LocalDemoKubernetes(Path checkout, EventLog events) {
    script = checkout.resolve("chaos-tests/kube/cluster").toString();
    this.events = events;
  }

  @Override
  public DemoKubectl open() {
    DemoKubectl kubectl = new DemoKubectl(List.of(script, "ctl"));
    startedHere = !new DemoKubectl(List.of(script)).attempt("kubeconfig").succeeded();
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
      throw FailureMessages.of("cannot run " + script, e);
    }
  }
}
