package io.cdfconnect.sink.mapping.input;

import static io.cdfconnect.sink.mapping.Messages.ORIGIN;
import static io.cdfconnect.sink.mapping.Messages.config;
import static io.cdfconnect.sink.mapping.Messages.item;
import static io.cdfconnect.sink.mapping.Messages.items;
import static io.cdfconnect.sink.mapping.Messages.json;
import static io.cdfconnect.sink.mapping.Messages.quoted;
import static io.cdfconnect.sink.mapping.Messages.record;
import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.sink.mapping.convert.Convert;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BytesAndTextTest {
  private static final String ENCODING = "cdf.input.encoding";
  private static final String TEXT = "{\"tag\":\"Bomba n.º 1\"}";
  private static final String READ = "{'tag':'Bomba n.º 1'}";

  @ParameterizedTest
  @ValueSource(strings = {"windows-1252", "UTF-16LE", "UTF-16BE", "UTF-32LE", "IBM850", "UTF-8"})
  void anyEncodingIsReadOnceItIsNamedAlsoGzippedAndPadded(String name) throws IOException {
    Charset charset = Charset.forName(name);
    for (String text : List.of(TEXT, TEXT + "\0", "\0\0 " + TEXT + "\r\n\0\0\0")) {
      for (byte[] bytes : List.of(text.getBytes(charset), gzip(text.getBytes(charset)))) {
        assertThat(json(item(record(bytes), ENCODING, name).data())).isEqualTo(READ);
      }
    }
  }

  @Test
  void withoutTheKeyTheReasonNamesIt() {
    assertThatThrownBy(() -> items(record(TEXT.getBytes(Charset.forName("windows-1252")))))
        .hasMessageContainingAll("not valid UTF-8", ENCODING);
    assertThatThrownBy(() -> config(ENCODING, "klingon")).hasMessageContaining("windows-1252");
  }

  @Test
  void aByteOrderMarkRulesOverTheKey() {
    assertThat(
            json(item(record(("\uFEFF" + TEXT).getBytes(UTF_8)), ENCODING, "windows-1252").data()))
        .isEqualTo(READ);
  }

  @Test
  void whatStringConverterHasSpoiltIsRefusedWithTheCure() throws IOException {
    String replaced = new String(TEXT.getBytes(Charset.forName("windows-1252")), UTF_8);
    String gzipped = new String(gzip(TEXT.getBytes(UTF_8)), UTF_8);

    assertThatThrownBy(() -> items(record(replaced), ENCODING, "windows-1252"))
        .hasMessageContaining("ByteArrayConverter");
    assertThatThrownBy(() -> items(record(gzipped)))
        .hasMessageContainingAll("gzip", "ByteArrayConverter");
  }

  @Test
  void aPaddedValueIsReadButABinaryNumberIsNotTakenForOne() {
    assertThat(item(record("21.5\0\0\0\0")).data()).isEqualTo(node("21.5"));
    for (byte[] binary : List.of(new byte[] {53, 0, 0, 0}, new byte[] {0, 0, 0, 53})) {
      assertThatThrownBy(() -> items(record(binary))).hasMessageContaining("binary");
    }
  }

  @Test
  void theSizeLimitCountsUnpackedBytes() throws IOException {
    byte[] atLimit = ("1" + " ".repeat(MessageSize.MAX_BYTES - 1)).getBytes(UTF_8);

    assertThat(item(record(gzip(atLimit))).data()).isEqualTo(node("1"));
    assertThatThrownBy(() -> items(record(gzip(new byte[MessageSize.MAX_BYTES + 1]))))
        .hasMessageContainingAll("gzip", "16 MiB");
  }

  @Test
  void gzipThatIsCutShortGivesNoItems() throws IOException {
    byte[] whole = gzip(TEXT.getBytes(UTF_8));

    assertThatThrownBy(() -> items(record(Arrays.copyOf(whole, whole.length - 3))))
        .hasMessageContaining("cannot be unpacked");
  }

  @Test
  void bytesInASchemaWrapperReadAsTheyDoThroughJsonConverter() throws IOException {
    assertThat(item(record(wrapped("21.5".getBytes(UTF_8)))).data()).isEqualTo(node("21.5"));
    assertThat(json(item(record(wrapped(gzip(TEXT.getBytes(UTF_8))))).data())).isEqualTo(READ);
    assertThat(item(record(wrapped("k".getBytes(UTF_8)), 1)).key()).isEqualTo(node("k"));
    assertThat(
            json(item(record(wrapped("a\n1".getBytes(UTF_8))), "cdf.input.format", "csv").data()))
        .isEqualTo("{'a':'1'}");
    assertThat(items(record(wrapped("1".getBytes(UTF_8)) + "\n" + wrapped("2".getBytes(UTF_8)))))
        .extracting(item -> item.data().asText())
        .containsExactly("1", "2");
  }

  @Test
  void aKeyIsReadAsUtf8OrElseInTheMessagesEncoding() {
    for (String charset : List.of("UTF-8", "windows-1252")) {
      Item item =
          item(record("n.º 1".getBytes(Charset.forName(charset)), 1), ENCODING, "windows-1252");
      assertThat(item.key()).isEqualTo(node("n.º 1"));
    }
  }

  @Test
  void aNumberKeepsItsSpellingAsText() {
    assertThat(items(record("[1.50,1e3,-0.0,0.0000001,12345678901234567890123]")))
        .extracting(item -> Convert.text(item.data(), ORIGIN))
        .containsExactly("1.50", "1e3", "-0.0", "0.0000001", "12345678901234567890123");
  }

  private static String wrapped(byte[] payload) {
    return quoted("{'schema':{'type':'bytes'},'payload':'%s'}")
        .formatted(Base64.getEncoder().encodeToString(payload));
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
