package io.aloha.tools.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.server.RecordedEvents;
import io.aloha.server.node.ClientAccess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens no socket. */
class ClientPortsTest {
  private final RecordedEvents events = new RecordedEvents();
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1"})
  void addressBeyondLoopbackNeedsTheClientsPassword(String host) throws IOException {
    Path password = Files.writeString(folder.resolve("password"), "sesame");
    assertThatThrownBy(() -> open(host, null, password))
        .hasMessageContaining("give --password-file");
    assertThat(open(host, password, null).bind.isLoopbackAddress()).isFalse();
    assertThat(events.lines).singleElement().asString().contains("in plain text");
  }

  @Test
  void loopbackIsTheDefaultAndNeedsNothing() {
    assertThat(open(null, null, null).at(7000)).hasToString("127.0.0.1:7000");
    assertThat(open("::1", null, null).bind.isLoopbackAddress()).isTrue();
    assertThat(events.lines).isEmpty();
  }

  @Test
  void administratorNeedsAPasswordOfItsOwn() throws IOException {
    Path password = Files.writeString(folder.resolve("password"), "sesame");
    Path admin = Files.writeString(folder.resolve("admin"), "sesame\n");
    assertThatThrownBy(() -> open(null, password, admin))
        .hasMessageContaining("hold the same password")
        .hasMessageNotContaining("sesame");
  }

  private ClientPorts open(String host, Path password, Path admin) {
    return new ClientPorts(new ClientAccess(host, password, admin, null), null, events);
  }
}
