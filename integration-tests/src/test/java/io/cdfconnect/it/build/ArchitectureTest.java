package io.cdfconnect.it.build;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.cdfconnect");

  private static final String[] PLUGIN = {
    "io.cdfconnect.common..", "io.cdfconnect.sink..", "io.cdfconnect.source.."
  };

  /** What the targets and feeds build on. Every other package there is a target or a feed. */
  private static final List<String> SHARED =
      List.of(
          "sink.spi",
          "sink.pipeline",
          "sink.routes",
          "sink.mapping",
          "sink.properties",
          "source.polling",
          "source.feed",
          "source.list",
          "source.properties");

  @Test
  void modulesUseOnlyThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("common")
        .definedBy("io.cdfconnect.common..")
        .layer("sink")
        .definedBy("io.cdfconnect.sink..")
        .layer("source")
        .definedBy("io.cdfconnect.source..")
        .layer("cli")
        .definedBy("io.cdfconnect.cli..")
        .layer("emulator")
        .definedBy("io.cdfconnect.emulator..")
        .layer("sandbox")
        .definedBy("io.cdfconnect.sandbox..")
        .whereLayer("common")
        .mayNotAccessAnyLayer()
        .whereLayer("sink")
        .mayOnlyAccessLayers("common")
        .whereLayer("source")
        .mayOnlyAccessLayers("common")
        .whereLayer("cli")
        .mayOnlyAccessLayers("common", "sink", "source")
        .whereLayer("emulator")
        .mayNotAccessAnyLayer()
        .whereLayer("sandbox")
        .mayOnlyAccessLayers("emulator")
        .ensureAllClassesAreContainedInArchitecture()
        .check(MAIN);
  }

  @Test
  void aTargetOrFeedIsUsedOnlyByItsConnectorClass() {
    List<String> targetsAndFeeds =
        packages()
            .filter(name -> name.matches("io\\.cdfconnect\\.(sink|source)\\.\\w+"))
            .filter(name -> SHARED.stream().noneMatch(name::endsWith))
            .toList();
    assertThat(targetsAndFeeds).hasSameSizeAs(Connectors.ALL);
    for (String name : targetsAndFeeds) {
      classes()
          .that()
          .resideInAPackage(name + "..")
          .should()
          .onlyHaveDependentClassesThat(
              resideInAPackage(name + "..")
                  .or(JavaClass.Predicates.simpleNameEndingWith("Connector")))
          .check(MAIN);
    }
  }

  @Test
  void packagesFormNoCycles() {
    slices().matching("io.cdfconnect.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void onlyTheClientSpeaksHttp() {
    noClasses()
        .that(
            resideInAnyPackage(PLUGIN)
                .and(not(resideInAnyPackage("..common.client..", "..common.config.."))))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("okhttp3..", "java.net.http..")
        .check(MAIN);
  }

  @Test
  void thePluginUsesOnlyKafkasPublicApi() {
    noClasses()
        .that()
        .resideInAnyPackage(PLUGIN)
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.apache.kafka..")
                .and(
                    not(
                        resideInAPackage(
                            "org.apache.kafka.connect.[connector|data|errors|header|sink|source|storage]")))
                .and(not(resideInAPackage("org.apache.kafka.common.config..")))
                .and(not(type(KafkaException.class)))
                .and(not(type(TopicPartition.class)))
                .and(not(type(OffsetAndMetadata.class)))
                // SinkRecord's public constructor takes one.
                .and(not(type(TimestampType.class)))
                .and(not(type(ConsumerRebalanceListener.class)))
                .and(not(type(RecordMetadata.class))))
        .because("the worker supplies Kafka's classes, and internal ones move between releases")
        .check(MAIN);
  }

  @Test
  void everyPackageIsNamedForItsJobAndCheckedForNulls() {
    assertThat(packages())
        .noneMatch(name -> name.matches(".*\\.utils?"))
        .allMatch(name -> MAIN.getPackage(name).isAnnotatedWith(NullMarked.class), "@NullMarked");
  }

  private static Stream<String> packages() {
    return MAIN.stream().map(JavaClass::getPackageName).distinct();
  }
}
