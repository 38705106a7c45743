package io.aloha.tools.cli;

import io.aloha.tools.client.StatusReply;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints a front end's view of the membership. */
@Command(description = "Shows a running cluster's membership and level.", sortOptions = false)
final class StatusCommand implements Runnable {
  @Mixin private final EndpointFlags flags = new EndpointFlags();

  @Option(names = "--json", description = "Print one JSON object instead of a table.")
  private boolean json;

  @Override
  public void run() {
    String reply = flags.endpoint().statusJson();
    if (json) {
      System.out.println(reply);
    } else {
      StatusTable.lines(StatusReply.parse(reply)).forEach(System.out::println);
    }
  }
}
