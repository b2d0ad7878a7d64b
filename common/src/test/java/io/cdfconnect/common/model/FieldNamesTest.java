package io.cdfconnect.common.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FieldNamesTest {
  private static final String AVRO_NAME = "[A-Za-z_][A-Za-z0-9_]*";

  @Test
  void aLegalNameIsKeptAndOthersAreEscaped() {
    assertThat(Stream.of("flow_rate", "flow-rate", "1st", "_1st", "å").map(FieldNames::legal))
        .containsExactly("flow_rate", "_flow_2Drate", "_1st", "___1st", "__C3_A5");
  }

  @Test
  void everyShortIdentifierGetsItsOwnLegalName() {
    assertThat(identifiers("a2D_-", 5).stream().map(FieldNames::legal))
        .doesNotHaveDuplicates()
        .allMatch(name -> name.matches(AVRO_NAME));
  }

  @Test
  void withSeveralContainersTheNameStartsWithTheContainer() {
    List<Definition> all = List.of(container("plant:Alarm"), container("plant:Origin"));
    assertThat(FieldNames.of(property("text"), all.get(0).id(), all)).isEqualTo("Alarm_text");
    assertThat(FieldNames.of(property("text"), all.get(0).id(), all.subList(0, 1)))
        .isEqualTo("text");
  }

  @Test
  void containersWithLikeNamesNeverShareAFieldWhateverPropertiesTheyGet() {
    List<Definition> all =
        Stream.of("s:a", "s:a_a", "s:a_a_a", "t:a_a", "s:aa")
            .map(FieldNamesTest::container)
            .toList();
    List<String> names = new ArrayList<>();
    for (Definition owner : all) {
      identifiers("a1_-", 5).forEach(id -> names.add(FieldNames.of(property(id), owner.id(), all)));
    }
    assertThat(names).doesNotHaveDuplicates().allMatch(name -> name.matches(AVRO_NAME));
  }

  private static List<String> identifiers(String alphabet, int maxLength) {
    List<String> all = new ArrayList<>(List.of(""));
    for (int i = 0; all.get(i).length() < maxLength; i++) {
      for (int c = 0; c < alphabet.length(); c++) {
        all.add(all.get(i) + alphabet.charAt(c));
      }
    }
    return all.subList(1, all.size());
  }

  private static Definition container(String id) {
    return new Definition(ContainerId.parse(id), "record", true, List.of(), Set.of());
  }

  private static Property property(String identifier) {
    return new Property(
        identifier, PropertyType.TEXT, false, true, false, false, "", 1, 1, Set.of());
  }
}
