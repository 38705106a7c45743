package io.aloha.cluster.membership;

/** The three kinds of node. Their order is part of the stored format. */
public enum Component {
  FRONTEND("frontend"),
  BACKEND("backend"),
  EPOCH_MANAGER("epoch-manager");

  private final String label;

  Component(String label) {
    this.label = label;
  }

  /** The name in documents, pod labels and status. */
  public String label() {
    return label;
  }
}
