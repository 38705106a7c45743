package io.aloha.cluster.membership;

/**
 * One node of a membership.
 *
 * @param partition a back end's partition, else {@link #NO_PARTITION}
 * @param address the {@code host:port} that the node announced
 * @param incarnation random for each start of the node
 * @param identity a back end's volume id; a front end's number, new at each admission; else 0
 */
public record Member(
    String name,
    Component component,
    int partition,
    Role role,
    String address,
    long incarnation,
    long identity) {
  public static final int NO_PARTITION = -1;

  public Member withRole(Role next) {
    return new Member(name, component, partition, next, address, incarnation, identity);
  }
}
