package io.cdfconnect.sink.datapoints;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatapointsValidationTest {
  @RegisterExtension final EmulatedSink cdf = EmulatedSink.datapoints();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cdf.value=temperature                       | cdf.value          | ${item.temperature}
          cdf.timestamp=${ts}                         | cdf.timestamp      | not a placeholder
          cdf.status=quality                          | cdf.status         | ${item.quality}
          cdf.items=readings                          | cdf.items          | ${value.readings}
          cdf.timestamp.zone=Mars/Base                | cdf.timestamp.zone | Mars/Base
          cdf.value.fields=a,b                        | cdf.external.id    | ${field}
          cdf.external.id=${field}                    | cdf.external.id    | cdf.value.fields
          cdf.value.fields=a;cdf.value=${item.a}      | cdf.value          | either
          cdf.id=${item.id};cdf.external.id=${item.x} | cdf.id             | either
          cdf.space=no space                          | cdf.space          | a space id
          cdf.space=nowhere                           | cdf.space          | does not exist
          cdf.data.set=nowhere                        | cdf.data.set       | no data set
          """)
  void aMistakeIsShownOnItsKey(String settings, String key, String hint) {
    Map<String, String> errors = cdf.validate(settings.split(";", -1));

    assertThat(errors).containsOnlyKeys(key);
    assertThat(errors.get(key)).contains(hint);
  }

  @Test
  void aLoginThatMayOnlyWriteSeriesPasses() {
    cdf.project.login().grantOnly("timeSeriesAcl:WRITE");

    assertThat(cdf.validate()).isEmpty();
  }
}
