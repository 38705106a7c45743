package io.aloha.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.server.node.NodeOptions.BackEndDuty;
import io.aloha.server.node.NodeOptions.ConfigMapManagerDuty;
import io.aloha.server.node.NodeOptions.Duty;
import io.aloha.server.node.NodeOptions.FileManagerDuty;
import io.aloha.server.node.NodeOptions.FrontEndDuty;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class NodeCommandTest {
  @CommandLine.Command
  private static final class Parsed {
    @CommandLine.Mixin final NodeFlags flags = new NodeFlags();
  }

  @Test
  void optionsSurviveTheCommandLine() {
    for (Duty duty :
        List.of(
            new FrontEndDuty(
                6380,
                Path.of("a b"),
                Path.of("-pids"),
                List.of(Path.of("a,b.jar"), Path.of("-jars"))),
            new FrontEndDuty(6379, null, null, List.of()),
            new FrontEndDuty(
                6379,
                null,
                List.of(),
                new ClientAccess("::1", Path.of("a"), Path.of("b"), Path.of("c"))),
            new BackEndDuty(3, Path.of("/data")),
            new FileManagerDuty(Path.of("documents")),
            new ConfigMapManagerDuty("shop", "bank"))) {
      NodeOptions options =
          new NodeOptions("shop/bank", "node", "::", "fd00::1", 7401, 0, duty, Path.of("tls"));
      assertThat(parse(options.arguments().toArray(String[]::new))).isEqualTo(options);
      assertThat(options.address()).isEqualTo("[fd00::1]:7401");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--component=cook, --component must be",
    "--component=backend --data=d, needs --partition",
    "--component=backend --data=d --partition=-1, needs --partition",
    "--component=frontend --data=d, --data is only for --component backend",
    "--component=backend --client-tls=d, --client-tls is only for --component frontend",
    "--component=frontend --client-port=70000, --client-port must be between",
    "--component=frontend --bind=0.0.0.0, give --advertise",
    "--component=epoch-manager, either --documents or --config-maps",
    "--component=epoch-manager --config-maps=bank, NAMESPACE/CLUSTER"
  })
  void wrongFlagsAreNamed(String flags, String problem) {
    assertThatThrownBy(() -> parse(("--cluster=c --name=n " + flags).split(" ", -1)))
        .isInstanceOf(CommandLine.ParameterException.class)
        .hasMessageContaining(problem);
  }

  @Test
  void eventIsOneLineWhateverItHolds() {
    List<String> lines = new ArrayList<>();
    new NodeLog("be-0", lines::add).warn("a\nb" + (char) 27 + "[2J");
    assertThat(lines)
        .singleElement()
        .asString()
        .matches("[-0-9]{10}T[:.0-9]{12}Z WARN be-0 a.u000ab.u001b\\[2J");
  }

  private static NodeOptions parse(String... arguments) {
    return CommandLine.populateCommand(new Parsed(), arguments).flags.options();
  }
}
