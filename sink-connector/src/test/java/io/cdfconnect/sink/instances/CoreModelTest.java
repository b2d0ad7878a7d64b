package io.cdfconnect.sink.instances;

import static io.cdfconnect.sink.EmulatedSink.tree;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The core model has properties that only CDF may write, and its definitions do not say which. */
class CoreModelTest {
  @RegisterExtension
  final EmulatedSink cdf = EmulatedSink.instances("cdf.view=cdf_cdm:CogniteAsset/v1");

  @ParameterizedTest
  @ValueSource(strings = {"patch", "replace"})
  void anAssetsPathAndRootAreLeftToCdf(String mode) {
    cdf.set("cdf.write.mode=" + mode, "cdf.on.unknown.field=fail");

    assertThat(
            cdf.write(
                """
                {'externalId':'site','name':'Site','root':{'space':'far','externalId':'x'},
                 'path':[{'space':'far','externalId':'x'}],'pathLastUpdatedTime':null}"""))
        .isEmpty();

    assertThat(cdf.project.instances("cdf_cdm:CogniteDescribable"))
        .singleElement()
        .satisfies(site -> assertThat(site.path("properties")).isEqualTo(tree("{'name':'Site'}")));
  }

  @Test
  void aPropertyIsKnownByItsContainerUnderAnyName() {
    cdf.model.container("Own", "node", "isUploaded boolean");
    cdf.post(
        "/models/views",
        """
        {'space':'plant','externalId':'Drawing','version':'v1','properties':{
          'ready':{'container':{'type':'container','space':'cdf_cdm','externalId':'CogniteFile'},
                   'containerPropertyIdentifier':'isUploaded'},
          'isUploaded':{'container':{'type':'container','space':'plant','externalId':'Own'},
                        'containerPropertyIdentifier':'isUploaded'}}}""");
    cdf.set("cdf.view=plant:Drawing/v1");

    assertThat(cdf.write("{'externalId':'d','ready':true,'isUploaded':true}")).isEmpty();

    assertThat(cdf.instancesOf("Drawing/v1").get("d").path("properties"))
        .isEqualTo(tree("{'ready':false,'isUploaded':true}"));
  }

  @Test
  void aContainersReadOnlyPropertiesAreLeftOutToo() {
    cdf.set("cdf.view=", "cdf.containers=cdf_cdm:CogniteFile");

    assertThat(cdf.write("{'externalId':'d','mimeType':'image/png','uploadedTime':@1}")).isEmpty();

    assertThat(cdf.project.instances("cdf_cdm:CogniteFile").get(0).path("properties"))
        .isEqualTo(tree("{'mimeType':'image/png','isUploaded':false}"));
  }

  @Test
  void aTemplateForAReadOnlyPropertyIsRefused() {
    assertThat(cdf.validate("cdf.property.root=${item.site}").get("cdf.property.root"))
        .contains("only CDF");
  }
}
