package io.aloha.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.server.node.NodeOptions.BackEndOptions;
import io.aloha.server.node.NodeOptions.ConfigMapManagerOptions;
import io.aloha.server.node.NodeOptions.FileManagerOptions;
import io.aloha.server.node.NodeOptions.FrontEndOptions;
import io.aloha.server.node.NodeOptions.RoleOptions;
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
    for (RoleOptions roleOptions :
        List.of(
            new FrontEndOptions(
                6380,
                Path.of("a b"),
                Path.of("-pids"),
                List.of(Path.of("a,b.jar"), Path.of("-jars"))),
            new FrontEndOptions(6379, null, null, List.of()),
            new FrontEndOptions(
                6379,
                null,
                List.of(),
                new ClientAccess("::1", Path.of("a"), Path.of("b"), Path.of("c"))),
            new BackEndOptions(3, Path.of("/data")),
            new FileManagerOptions(Path.of("documents")),
            new ConfigMapManagerOptions("shop", "bank"))) {
      NodeOptions options =
          new NodeOptions(
              "shop/bank", "node", "::", "fd00::1", 7401, 0, roleOptions, Path.of("tls"));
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
