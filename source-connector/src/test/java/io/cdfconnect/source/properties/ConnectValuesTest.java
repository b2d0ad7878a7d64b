package io.cdfconnect.source.properties;

import static io.cdfconnect.source.properties.ModelSource.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.cdfconnect.common.model.Property;
import io.cdfconnect.common.model.PropertyType;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectValuesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "'2026-03-04T12:00:00.17+00:00'",
        "'2026-03-04T12:00:00.170Z'",
        "'2026-03-04T13:00:00.17+01:00'",
        "'2026-03-04T13:30:00.17+0130'",
        "'2026-03-04T11:00:00.17-01'",
        "'2026-03-04T12:00:00.170999'",
        "1772625600170"
      })
  void eachSpellingThatCdfDocumentsIsTheSameTime(String text) {
    assertThat(ConnectValues.time(json(text))).hasTime(1772625600170L);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "INT32,2147483648",
        "INT64,1.5",
        "INT64,'1'",
        "BOOLEAN,1",
        "TEXT,1",
        "FLOAT64,'x'",
        "TIMESTAMP,'soon'",
        "DIRECT,'a'"
      })
  void aValueOfAnotherTypeIsNeverCoerced(PropertyType type, String text) {
    Property property = new Property("p", type, false, true, false, false, "", 1, 1, Set.of());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> ConnectValues.value(property, json(text)))
        .withMessageStartingWith("expected ");
  }
}
