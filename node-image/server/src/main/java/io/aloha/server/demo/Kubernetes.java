package io.aloha.server.demo;

/** A Kubernetes that the demo may use. */
interface Kubernetes {
  /** Gives a way to reach it, once it is known to run the operator. */
  Kubectl open();

  /** Leaves it as it was found. */
  void close();
}
