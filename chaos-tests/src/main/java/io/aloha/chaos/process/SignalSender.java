package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;

/**
 * Sends the signals that Java has no call for. One shell waits for them all, as starting a program
 * for each would be too slow to stop a node in the middle of a checkpoint.
 */
final class SignalSender implements AutoCloseable {
  private static final String SCRIPT =
      "while read -r signal pid; do kill -s \"$signal\" \"$pid\" 2>/dev/null; echo sent; done";

  private final Process shell = new ProcessBuilder("sh", "-c", SCRIPT).start();
  private final BufferedWriter orders = shell.outputWriter(UTF_8);
  private final BufferedReader receipts = shell.inputReader(UTF_8);

  SignalSender() throws IOException {}

  /** Does nothing to a process that has ended. */
  synchronized void send(String signal, Process process) throws IOException {
    if (process.isAlive()) {
      orders.write(signal + " " + process.pid() + "\n");
      orders.flush();
      if (receipts.readLine() == null) {
        throw new IOException("the shell that sends signals has ended");
      }
    }
  }

  @Override
  public void close() {
    shell.destroyForcibly().onExit().join();
  }
}
