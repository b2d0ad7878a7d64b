package io.cdfconnect.sink.records;

import static io.cdfconnect.sink.EmulatedSink.tree;
import static org.assertj.core.api.Assertions.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordsSinkTest {
  private static final String UPSERT = "/streams/*/records/upsert";

  @RegisterExtension
  final EmulatedSink sink = EmulatedSink.records("cdf.stream=live", "cdf.containers=plant:Alarm");

  @BeforeEach
  void model() {
    sink.model.container("Alarm", "record", "level int32!", "text text").stream(
        "live", "BasicLiveData")
        .stream("archive", "BasicArchive");
  }

  @Test
  void onAMutableStreamTheLastMessageForAnIdIsTheWholeRecord() {
    sink.write(
        "[{'externalId':'a','level':1,'text':'x'},{'externalId':'a','level':2,'text':null}]");

    assertThat(values("live")).containsExactly(tree("{'level':2}"));
    assertThat(sink.project.stats(UPSERT).items()).isEqualTo(1);
  }

  @Test
  void aDeleteAndARecreateKeepTheirOrder() {
    sink.set("cdf.on.delete=delete");
    sink.task().sendKeyed("a", "{\"level\":1}").sendKeyed("b", "{\"level\":2}");
    sink.task().sendKeyed("a", null).sendKeyed("b", null).sendKeyed("a", "{\"level\":3}");

    assertThat(sink.settle()).isEmpty();
    assertThat(values("live")).containsExactly(tree("{'level':3}"));
  }

  @Test
  void onAnImmutableStreamEachMessageIsARecordNamedByItsCoordinates() {
    sink.set("cdf.stream=archive", "cdf.property.text=${coordinates}");

    sink.writeKeyed("same", "{'level':1}");
    sink.writeKeyed("same", "[{'level':1},{'level':1}]");

    assertThat(sink.project.records("archive"))
        .extracting(record -> record.get("externalId").asText())
        .containsExactlyInAnyOrder("plant-0-0", "plant-0-1-0", "plant-0-1-1");
  }

  @Test
  void aRepeatedIdOnAnImmutableStreamGoesInARequestOfItsOwn() {
    sink.set("cdf.stream=archive")
        .write("[{'externalId':'a','level':1},{'externalId':'a','level':2}]");

    assertThat(values("archive")).containsExactly(tree("{'level':1}"), tree("{'level':2}"));
    assertThat(sink.project.stats("/streams/*/records").maxItems()).isEqualTo(1);
  }

  @Test
  void ingestLeavesARecordThatIsAlreadyThere() {
    sink.set("cdf.write.mode=ingest").write("{'externalId':'a','level':1}");

    assertThat(sink.write("[{'externalId':'a','level':2},{'externalId':'b','level':3}]")).isEmpty();
    assertThat(values("live")).containsExactly(tree("{'level':1}"), tree("{'level':3}"));
  }

  @ParameterizedTest
  @CsvSource({"live,409", "live,500", "live,503", "archive,409", "archive,503"})
  void afterAPartialFailureOnlyTheFailedRecordsAreSentAgain(String stream, int status) {
    sink.project.faults().add(Fault.partial(status).records("b"::equals));

    List<String> reasons =
        sink.set("cdf.stream=" + stream)
            .write("[{'externalId':'a','level':1},{'externalId':'b','level':2}]");

    assertThat(reasons).isEmpty();
    assertThat(sink.project.timesAccepted(stream, "plant", "a")).isEqualTo(1);
    assertThat(sink.project.timesAccepted(stream, "plant", "b")).isEqualTo(1);
  }

  @Test
  void aDeleteThatLostToAConcurrentChangeIsTriedAgain() {
    sink.set("cdf.on.delete=delete").write("{'externalId':'a','level':1}");
    sink.project.faults().add(Fault.partial(409));

    assertThat(sink.writeKeyed("a", null)).isEmpty();
    assertThat(values("live")).isEmpty();
  }

  @Test
  void aRecordThatAPartialReplyDoesNotMentionIsNotTakenAsStored() {
    String body =
        """
        {"error":{"code":503,"message":"m","partial":[{"space":"plant","externalId":"a","code":503}]}}
        """;
    sink.project.faults().add(Fault.status(503).body(body).on(UPSERT).times(1));

    sink.write("[{'externalId':'a','level':1},{'externalId':'b','level':2}]");

    assertThat(values("live")).hasSize(2);
  }

  @Test
  void aRecordThatCdfWouldRefuseIsABadMessageWithoutARequest() {
    assertThat(
            sink.write(
                "{'externalId':'a','text':'x'}",
                "{'externalId':'b','text':'x','level':null}",
                "{'externalId':'c','text':null}"))
        .satisfiesExactly(
            reason -> assertThat(reason).contains("\"level\" is missing", "required"),
            reason -> assertThat(reason).contains("\"level\" is null", "required"),
            reason -> assertThat(reason).contains("no value for any property"));
    assertThat(sink.project.stats(UPSERT).calls()).isZero();
  }

  @Test
  void aContainersDefaultStandsInForNullOnlyWhenAskedTo() {
    sink.post(
        "/models/containers",
        """
        {'space':'plant','externalId':'Reading','usedFor':'record','properties':{
          'tag':{'type':{'type':'text'}},
          'pressure':{'type':{'type':'float64'},'defaultValue':0.5}}}""");
    String message = "{'externalId':'a','tag':'t','pressure':null}";

    assertThat(sink.set("cdf.containers=plant:Reading").write(message))
        .singleElement(as(STRING))
        .contains("default", "cdf.on.null");
    assertThat(sink.set("cdf.on.null=skip").write(message)).isEmpty();
    assertThat(sink.project.records("live")).hasSize(1);
  }

  @Test
  void aContainerWithOnlyNullsIsLeftOutOfTheRecord() {
    sink.model.container("Note", "record", "text text");
    sink.set("cdf.containers=plant:Alarm,plant:Note");

    sink.write(
        "{'space':'plant','externalId':'a','status':'created',"
            + "'properties':{'Alarm_level':null,'Alarm_text':null,'Note_text':'x'}}");

    assertThat(sink.project.records("live").get(0).get("properties"))
        .isEqualTo(tree("{'plant':{'Note':{'text':'x'}}}"));
  }

  @Test
  void aStreamThatHasGoneFailsTheTaskAndBlamesNoMessage() {
    sink.write("{'externalId':'a','level':1}");
    sink.post("/streams/delete", "{'externalId':'live'}");

    assertThat(sink.failure("{'externalId':'b','level':1}")).contains("stream live does not exist");
    assertThat(sink.task().deadLetters()).isEmpty();
  }

  @Test
  void theSearchForARecordInAMissingSpaceReadsNoStreamAndFewDefinitions() {
    sink.set("cdf.space=${item.space}").write("{'space':'plant','externalId':'first','level':1}");
    long streamReads = sink.project.stats("GET /streams/*").calls();
    long containerReads = sink.project.stats("/models/containers/byids").calls();
    String[] messages = new String[64];
    Arrays.setAll(
        messages,
        i -> "{'space':'%s','externalId':'r%s','level':1}".formatted(i == 9 ? "gone" : "plant", i));

    assertThat(sink.write(messages)).singleElement(as(STRING)).contains("gone");

    // CDF allows three reads of streams a second, so one for each halving would stall the task.
    assertThat(sink.project.stats("GET /streams/*").calls()).isEqualTo(streamReads);
    assertThat(sink.project.stats("/models/containers/byids").calls() - containerReads)
        .isLessThanOrEqualTo(2);
  }

  @Test
  void aPartialReplyThatRefusesEveryRecordBlamesNoMessage() {
    String refused = "{'space':'plant','externalId':'%s','code':400,'message':'No room'}";
    String body =
        "{'error':{'code':500,'message':'m','partial':[%s,%s]}}"
            .formatted(refused.formatted("a"), refused.formatted("b"));
    sink.project.faults().add(Fault.status(500).body(tree(body).toString()).on(UPSERT));
    SinkHarness task = sink.set("cdf.max.consecutive.refusals=2").task();

    assertThat(
            task.failureAfter(
                () ->
                    assertThat(
                            sink.write(
                                "{'externalId':'a','level':1}", "{'externalId':'b','level':2}"))
                        .isEmpty()))
        .hasMessageContainingAll("2 messages in a row", "No room");
    assertThat(task.deadLetters()).isEmpty();
  }

  @Test
  void aRecordThatTheLoginMayNotWriteFailsTheTaskAndIsNotRetriedForEver() {
    String body =
        "{'error':{'code':500,'message':'m','partial':"
            + "[{'space':'plant','externalId':'a','code':403,'message':'Forbidden'}]}}";
    sink.project.faults().add(Fault.status(500).body(tree(body).toString()).on(UPSERT));
    SinkHarness task = sink.task();

    assertThat(
            task.failureAfter(
                () -> assertThat(sink.write("{'externalId':'a','level':1}")).isEmpty()))
        .hasMessageContainingAll("403: Forbidden", "streamRecordsAcl:WRITE");
    assertThat(task.deadLetters()).isEmpty();
  }

  private List<JsonNode> values(String stream) {
    return sink.project.records(stream).stream()
        .map(record -> record.at("/properties/plant/Alarm"))
        .toList();
  }
}
