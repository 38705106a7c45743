package io.aloha.tools.demo;

/** A Kubernetes that the demo may use. */
interface DemoKubernetes {
  /** Gives a way to reach it, once it is known to run the operator. */
  DemoKubectl open();

  /** Leaves it as it was found. */
  void close();
}
