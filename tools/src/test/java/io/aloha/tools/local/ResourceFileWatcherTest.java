package io.aloha.tools.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.host.EventLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResourceFileWatcherTest implements EventLog {
  private static final String HEAD =
      "apiVersion: aloha.io/v1alpha1\nkind: AlohaCluster\nmetadata: {name: bank}\n";

  private final List<Integer> applied = new ArrayList<>();
  private final List<String> lines = new ArrayList<>();
  private Path file;
  private ResourceFileWatcher followed;

  @BeforeEach
  void follow(@TempDir Path folder) throws IOException {
    file = Files.writeString(folder.resolve("bank.yaml"), HEAD);
    followed = new ResourceFileWatcher(file);
  }

  @Test
  void aHalfSavedFileIsNotActedOn() throws IOException {
    Files.writeString(file, HEAD + "spec: ");
    poll(1);
    Files.writeString(file, HEAD + "spec: {backends: {replicas: 3}}");
    poll(20);
    assertThat(applied).containsExactly(3);
    assertThat(lines).isEmpty();
  }

  @Test
  void aMissingFileIsReportedOnceAndFollowedWhenItReturns() throws IOException {
    Files.delete(file);
    poll(20);
    assertThat(lines).singleElement().asString().contains("no such file");
    Files.writeString(file, HEAD + "spec: {backends: {replicas: 1}}");
    poll(20);
    assertThat(applied).containsExactly(1);
  }

  private void poll(int times) {
    for (int i = 0; i < times; i++) {
      followed.poll(resource -> applied.add(resource.spec().backends.replicas), this);
    }
  }

  @Override
  public void info(String line) {
    lines.add(line);
  }

  @Override
  public void warn(String line) {
    lines.add(line);
  }
}
