package io.cdfconnect.sink.datapoints.status;

import static io.cdfconnect.sink.mapping.Messages.ORIGIN;
import static io.cdfconnect.sink.mapping.Messages.json;
import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.spi.BadMessageException;
import java.lang.reflect.Field;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusReaderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          OPCUA    | "Bad_SensorFailure"                   | 808C0000
          OPCUA    | "BAD SENSOR FAILURE"                  | 808C0000
          OPCUA    | "0x808C0000"                          | 808C0000
          OPCUA    | "2156658688"                          | 808C0000
          OPCUA    | -2138308608                           | 808C0000
          OPCUA    | {"Code":2156658688,"Symbol":"Good"}   | 808C0000
          OPCUA    | {"Symbol":"UncertainSubNormal"}       | 40950000
          OPCUA    | 1152                                  | 480
          OPCDA    | 192                                   | 0
          OPCDA    | "0xC0"                                | 0
          OPCDA    | 64                                    | 40000000
          OPCDA    | 0                                     | 80000000
          OPCDA    | 24                                    | 80310000
          OPCDA    | 20                                    | 808D0000
          OPCDA    | 60                                    | 80000000
          OPCDA    | 216                                   | 960000
          OPCDA    | 86                                    | 40940600
          OPCDA    | 4288                                  | 0
          OPCDA    | "Bad [Comm Failure]"                  | 80000000
          IGNITION | 192                                   | 0
          IGNITION | 0                                     | 0
          IGNITION | 203                                   | 0
          IGNITION | 257                                   | 40000000
          IGNITION | 1073742081                            | 40000000
          IGNITION | 516                                   | 80000000
          IGNITION | -2147483132                           | 80000000
          IGNITION | 2147484164                            | 80000000
          IGNITION | 770                                   | 80000000
          IGNITION | -1073741054                           | 80000000
          IGNITION | "Error_IO(\\"timed out\\")"           | 80000000
          IGNITION | "Good_Provisional"                    | 0
          BOOLEAN  | true                                  | 0
          BOOLEAN  | "TRUE"                                | 0
          BOOLEAN  | 1                                     | 0
          BOOLEAN  | false                                 | 80000000
          BOOLEAN  | "0"                                   | 80000000
          """)
  void eachSchemeGivesAnOpcUaCode(StatusScheme scheme, String value, String code) {
    assertThat(read(scheme, value)).isEqualTo(Status.of(Long.parseLong(code, 16)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          OPCUA    | 192
          OPCUA    | 64
          OPCUA    | 1
          OPCUA    | true
          OPCUA    | "false"
          OPCUA    | -2147483132
          OPCUA    | 4294967296
          OPCUA    | {"code":192,"symbol":"Good"}
          OPCUA    | "running"
          OPCDA    | 128
          OPCDA    | 2147483648
          OPCDA    | -2147483648
          OPCDA    | true
          IGNITION | 24
          IGNITION | 5000
          BOOLEAN  | 192
          """)
  void whatASchemeDoesNotHaveIsRefusedWithTheKey(StatusScheme scheme, String value) {
    assertThatThrownBy(() -> read(scheme, value))
        .isInstanceOf(BadMessageException.class)
        .hasMessageContaining("cdf.status.scheme");
  }

  @Test
  void everyStatusThatEclipseMiloHasIsKnownByName() throws IllegalAccessException {
    StatusReader reader = new StatusReader(StatusScheme.OPCUA, ORIGIN);
    assertThat(StatusCodes.class.getFields()).hasSizeGreaterThan(250);
    for (Field field : StatusCodes.class.getFields()) {
      field.setAccessible(true);
      assertThat(reader.read(node(field.getName())))
          .as(field.getName())
          .isEqualTo(Status.of(field.getLong(null)));
    }
  }

  private static Status read(StatusScheme scheme, String json) {
    return new StatusReader(scheme, ORIGIN).read(Convert.parsed(node(json), ORIGIN));
  }
}
