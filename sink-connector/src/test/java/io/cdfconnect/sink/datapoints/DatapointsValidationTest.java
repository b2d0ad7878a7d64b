package io.cdfconnect.sink.datapoints;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.CdfDatapointsSinkConnector;
import java.util.List;
import org.apache.kafka.common.config.ConfigValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatapointsValidationTest {
  @RegisterExtension final EmulatedSink cdf = new EmulatedSink();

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
    List<ConfigValue> faults = faults(settings.split("[=;]", -1));

    assertThat(faults).extracting(ConfigValue::name).containsExactly(key);
    assertThat(faults.get(0).errorMessages().toString()).contains(hint);
  }

  @Test
  void aLoginThatMayOnlyWriteSeriesPasses() {
    cdf.project.login().grantOnly("timeSeriesAcl:WRITE");

    assertThat(faults()).isEmpty();
  }

  private List<ConfigValue> faults(String... settings) {
    return new CdfDatapointsSinkConnector()
        .validate(cdf.config(settings)).configValues().stream()
            .filter(value -> !value.errorMessages().isEmpty())
            .toList();
  }
}
