package io.aloha.chaos.simulator.world;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.host.Frame;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The place of one named node: its address, its disk, its wall clock and its current process. */
public final class SimulatedMachine {
  private final String name;
  private final Component component;
  private final int partition;
  private @Nullable SimulatedProcess process;
  private SimulatedDisk disk = new SimulatedDisk();
  private int moves;
  private String address;
  private boolean powered = true;
  private long skewMillis;
  private long diskLagMicros;
  private int installedLevel = Levels.NEWEST;
  private UnaryOperator<byte[]> corruption = UnaryOperator.identity();

  SimulatedMachine(String name, Component component, int partition) {
    this.name = name;
    this.component = component;
    this.partition = partition;
    address = name + ".0:7400";
  }

  public String name() {
    return name;
  }

  public Component component() {
    return component;
  }

  public int partition() {
    return partition;
  }

  public boolean running() {
    return process != null && process.alive();
  }

  /** The latest process, which may have ended. */
  public SimulatedProcess process() {
    return Objects.requireNonNull(process, "never started");
  }

  public SimulatedDisk disk() {
    return disk;
  }

  /** Takes effect at the next start. */
  public void replaceDisk(SimulatedDisk next) {
    disk = next;
  }

  /** From its next start, the node is of a release that knows no higher level. */
  public void install(int level) {
    installedLevel = level;
  }

  int installedLevel() {
    return installedLevel;
  }

  /** Changes the messages that arrive from now on, as faulty memory would: no checksum notices. */
  public void corruptMessages(UnaryOperator<byte[]> change) {
    corruption = change;
  }

  Frame asReceived(Frame frame) {
    return new Frame(
        frame.version(), frame.sequence(), frame.acknowledged(), corruption.apply(frame.message()));
  }

  public void jumpClock(long millis) {
    skewMillis += millis;
  }

  /** Makes every sync and checkpoint write take this much longer. */
  public void setDiskLagMicros(long micros) {
    diskLagMicros = micros;
  }

  @Override
  public String toString() {
    return name;
  }

  public long diskLagMicros() {
    return diskLagMicros;
  }

  long skewMillis() {
    return skewMillis;
  }

  String address() {
    return address;
  }

  void move() {
    address = name + "." + ++moves + ":7400";
  }

  /** A machine without power is silent, where one without a process refuses connections. */
  boolean powered() {
    return powered;
  }

  void powerOff() {
    powered = false;
  }

  void run(SimulatedProcess next) {
    powered = true;
    process = next;
  }

  Topology.Place place(boolean yielding) {
    return new Topology.Place(name, component, partition, List.of(address), yielding);
  }
}
