package io.cdfconnect.common.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.ObjectMapper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DefinitionTest {
  @Test
  void aViewGivesItsPropertiesWithLimitsAndSetsConnectionsApart() throws Exception {
    String json =
        """
        {"usedFor":"all","writable":true,"properties":{
          "tags":{"container":{},"type":{"type":"text","list":true,"maxTextSize":9}},
          "parts":{"container":{},"type":{"type":"direct","list":true}},
          "shape":{"container":{},"type":{"type":"geometry"}},
          "state":{"container":{},"type":{"type":"enum","unknownValue":"other",
                                          "values":{"on":{},"other":{}}}},
          "feeds":{"type":{"space":"plant","externalId":"feeds"},"source":{}}}}
        """;
    Definition view =
        Definition.of(ViewId.parse("plant:Pump/v1.2"), new ObjectMapper().readTree(json));

    assertThat(view.properties())
        .extracting(
            Property::identifier, Property::type, Property::maxListSize, Property::maxTextBytes)
        .containsExactly(
            tuple("parts", PropertyType.DIRECT, 100, 128_000),
            tuple("shape", PropertyType.OTHER, 1000, 128_000),
            tuple("state", PropertyType.ENUM, 1000, 128_000),
            tuple("tags", PropertyType.TEXT, 1000, 9));
    assertThat(view.properties().get(2).enumValues()).containsExactly("on");
    assertThat(view.connections()).containsExactly("feeds");
    assertThat(view.holds(InstanceType.EDGE)).isTrue();
    assertThat(view.holdsRecords()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plant:Pump", "Pump/v1", "a/b:Pump", "plant:Pu mp/v1", "plant:Pump/"})
  void aMalformedViewIdIsRefusedWithTheRule(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ViewId.parse(text))
        .withMessageStartingWith("expected ");
  }
}
