package io.cdfconnect.emulator.raw;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.Cdf;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RawTest {
  private static final String TABLE = "/raw/dbs/db/tables/a%2Fb%20+c";
  private static final String ENSURING = TABLE + "/rows?ensureParent=true";

  @RegisterExtension final Cdf cdf = new Cdf();

  private List<String> keys(String query) {
    return cdf.project.get(TABLE + "/rows?limit=1000&" + query).findValuesAsText("key");
  }

  @Test
  void aTableIsMadeOnlyWhenAskedAndKeepsItsNameAndDigits() {
    String rows = "{'items':[{'key':'k','columns':{'n':0.12345678901234567890120}}]}";
    cdf.refused(404, TABLE + "/rows", rows);
    cdf.post(ENSURING, rows);
    assertThat(cdf.project.rows("db", "a/b +c").get("k"))
        .hasToString("{\"n\":0.12345678901234567890120}");
  }

  @Test
  void theLowerBoundIsExclusiveAndAnUnchangedRowKeepsItsTime() {
    cdf.project.clock().freeze();
    long first = cdf.project.clock().now();
    cdf.post(
        ENSURING,
        "{'items':[{'key':'same','columns':{'v':1}},{'key':'changed','columns':{'v':1}}]}");
    cdf.project.clock().advance(Duration.ofMillis(1));
    cdf.post(
        ENSURING,
        "{'items':[{'key':'same','columns':{'v':1}},{'key':'changed','columns':{'v':2}}]}");
    assertThat(keys("minLastUpdatedTime=" + first)).containsExactly("changed");
    assertThat(keys("maxLastUpdatedTime=" + first)).containsExactly("same");
  }

  @Test
  void cursorsShareOutTheRowsAndOverrideTheBounds() {
    cdf.post(ENSURING, Cdf.numbered(50, "{'key':'%d','columns':{}}"));
    List<String> all = new ArrayList<>();
    for (JsonNode cursor : cdf.project.get(TABLE + "/cursors?numberOfCursors=3").path("items")) {
      all.addAll(keys("maxLastUpdatedTime=1&cursor=" + URLEncoder.encode(cursor.asText(), UTF_8)));
    }
    assertThat(all).hasSize(50).doesNotHaveDuplicates();
  }

  @Test
  void limitsAreEnforced() {
    cdf.refused(400, ENSURING, Cdf.numbered(10_001, "{'key':'%d','columns':{}}"));
    cdf.refused(400, ENSURING, "{'items':[{'key':'" + "k".repeat(1025) + "','columns':{}}]}");
    cdf.refused(
        400, ENSURING, "{'items':[{'key':'k','columns':{'v':'" + "x".repeat(2_621_441) + "'}}]}");
    cdf.refused(
        400,
        "/raw/dbs/db/tables/" + "t".repeat(65) + "/rows?ensureParent=true",
        "{'items':[{'key':'k','columns':{}}]}");
    assertThat(cdf.project.count("rows")).isZero();
  }
}
