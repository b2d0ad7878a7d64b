package io.cdfconnect.sink.instances;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PatchesTest {
  @Test
  void theLastValueOfEachPropertyIsKeptByteForByte() {
    String big = "😀".repeat(40_000);
    List<InstanceWrite> patches =
        Stream.of(
                "{'id':'\\'','sources':[{'source':{'n':1},'properties':{'a':1,'b':'%s','c':true}}]}"
                    .formatted(big),
                "{'id':'\\'','sources':[{'source':{'n':2},'properties':{'a':[1.0E-5,{'x':[]}]}},"
                    + "{'source':{'n':1},'properties':{'c':null,'a':1.0E10}}]}",
                "{'id':'\\''}")
            .map(text -> text.replace('\'', '"').getBytes(UTF_8))
            .map(json -> new InstanceWrite(null, json, false, List.of(), List.of(), null))
            .toList();

    assertThat(new String(Patches.fold(patches), UTF_8).replace('"', '\'').replace(big, "big"))
        .isEqualTo(
            "{'id':'\\'','sources':[{'source':{'n':1},'properties':{'a':1.0E10,'b':'big','c':null}},"
                + "{'source':{'n':2},'properties':{'a':[1.0E-5,{'x':[]}]}}]}");
  }
}
