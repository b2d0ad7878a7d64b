package io.cdfconnect.sink.properties;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each table row is a mistake, the key that it is shown on, and part of the message. */
class ValidationTest {
  @RegisterExtension final EmulatedSink records = EmulatedSink.records();
  @RegisterExtension final EmulatedSink instances = EmulatedSink.instances();

  @Test
  void theRecordsSinkShowsEachMistakeOnItsKey() {
    check(
        records,
        "cdf.stream=archive cdf.containers=plant:Alarm",
        """
        cdf.stream=Not/One           | cdf.stream        | a stream id
        cdf.stream=nowhere           | cdf.stream        | does not exist
        cdf.containers=Alarm         | cdf.containers    | space:externalId
        cdf.containers=plant:Nothing | cdf.containers    | does not exist
        cdf.containers=plant:Pump    | cdf.containers    | usedFor=record
        cdf.write.mode=upsert        | cdf.write.mode    | immutable
        cdf.on.delete=delete         | cdf.on.delete     | immutable
        cdf.space=nowhere            | cdf.space         | does not exist
        cdf.space=a/b                | cdf.space         | a space id
        cdf.property.txet=x          | cdf.property.txet | nearest is text
        cdf.property.text=${nope}    | cdf.property.text | not a placeholder
        """);
  }

  @Test
  void theInstancesSinkShowsEachMistakeOnItsKey() {
    check(
        instances,
        "cdf.view=plant:Pump/v1",
        """
        cdf.view=                                | cdf.view          | either
        cdf.containers=plant:Pump                | cdf.view          | not both
        cdf.view=plant:Pump                      | cdf.view          | space:externalId/version
        cdf.view=plant:Pump/v9                   | cdf.view          | does not exist
        cdf.view=plant:Part/v1                   | cdf.view          | not writable
        cdf.view= cdf.containers=plant:Alarm     | cdf.containers    | is for records
        cdf.instance.type=edge                   | cdf.instance.type | is for nodes
        cdf.instance.type=node cdf.end.node=x    | cdf.end.node      | only edges
        """);
  }

  private static void check(EmulatedSink sink, String good, String table) {
    sink.model.container("Alarm", "record", "text text").stream("archive", "BasicArchive")
        .container("Pump", "node", "name text!", "flow int32")
        .view("Pump", "v1", "Pump");
    sink.post(
        "/models/views",
        """
        {'space':'plant','externalId':'Part','version':'v1','properties':{'flow':{
          'container':{'type':'container','space':'plant','externalId':'Pump'},
          'containerPropertyIdentifier':'flow'}}}""");
    assertThat(sink.set(good.split(" ", -1)).validate()).isEmpty();

    for (String line : table.lines().toList()) {
      String[] row = line.split(" +\\| ", -1);
      Map<String, String> errors = sink.set(row[0].split(" ", -1)).validate();
      assertThat(errors).as(line).containsOnlyKeys(row[1]);
      assertThat(errors.get(row[1])).contains(row[2]);
      sink.set(row[0].replaceAll("=\\S*", "=").split(" ", -1)).set(good.split(" ", -1));
    }
  }
}
