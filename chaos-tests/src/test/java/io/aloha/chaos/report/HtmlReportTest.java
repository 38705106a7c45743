package io.aloha.chaos.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.tool.target.NodeUsage;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HtmlReportTest {
  private static final String MARKUP = "<script a='1' b=\"2\">{}&</script>";
  private static final String ESCAPED =
      "&lt;script a=&#39;1&#39; b=&quot;2&quot;&gt;{}&amp;&lt;/script&gt;";

  @Test
  void everyTextStaysText() {
    assertThat(page(MARKUP)).contains(ESCAPED).isEqualTo(page("~").replace("~", ESCAPED));
  }

  @Test
  void thePageLoadsAndRunsNothing() {
    assertThat(page("text")).doesNotContain("<script", "<link", "src=", "href=", "url(", "@import");
  }

  @Test
  void pausesAreSummedUpByFault() {
    List<FaultEpisode> episodes =
        List.of(
            episode("kill", 900),
            episode("cut", 2_000),
            episode("kill", 100),
            episode("kill", 200));

    assertThat(PauseSummary.table(PauseSummary.of(episodes)).replace(" ", "").lines())
        .containsExactly(
            "|Fault|Times|Median,ms|Worst,ms|Errors|",
            "|---|---:|---:|---:|---:|",
            "|`cut`|1|2000|2000|1|",
            "|`kill`|3|200|900|3|");
  }

  /** Has that text wherever one can come from outside. */
  private static String page(String text) {
    List<String> texts = List.of(text);
    ChaosResult result =
        new ChaosResult(
            text,
            text,
            60,
            texts,
            texts,
            texts,
            1,
            List.of(new RequestCounts(text, 1, 2, 3, 4)),
            List.of(episode(text, 100)),
            Map.of(text, text),
            List.of(new ResourceTrend(text, text, 1, 2, 3, true)));
    return HtmlReport.of(
        result, List.of(), List.of(new UsageSample(1, new NodeUsage(text, 1, 1, 1, 1))));
  }

  private static FaultEpisode episode(String text, long pauseMillis) {
    return new FaultEpisode(text, text, text, 10, 20, pauseMillis, 1);
  }
}
