package io.aloha.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientSettingsTest {
  @Test
  void addressIsAHostWithAnOptionalPort() {
    assertThat(FrontEndAddress.parse("bank.default.svc"))
        .isEqualTo(new FrontEndAddress("bank.default.svc", 6379));
    assertThat(FrontEndAddress.parse("127.0.0.1:7000"))
        .isEqualTo(new FrontEndAddress("127.0.0.1", 7000));
    assertThat(FrontEndAddress.parse("[::1]:65535")).isEqualTo(new FrontEndAddress("::1", 65_535));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ":1", "a:", "a:0", "a:65536", "::1", "a:1,b:2", "redis://:sesame@a"})
  void badAddressIsRefusedWithoutShowingAPassword(String address) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AlohaClient.builder(address))
        .withMessageContaining("host:port")
        .withMessageNotContaining("sesame");
  }

  @ParameterizedTest
  @ValueSource(longs = {-1, 0, 3_600_001})
  void timeoutIsBetweenAMillisecondAndAnHour(long millis) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AlohaClient.builder("localhost").timeout(Duration.ofMillis(millis)));
  }
}
