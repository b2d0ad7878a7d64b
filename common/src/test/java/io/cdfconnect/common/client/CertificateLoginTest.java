package io.cdfconnect.common.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.auth.Registration.Method;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.cert.Certificate;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import okhttp3.tls.HeldCertificate;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaMiscPEMGenerator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.util.io.pem.PemObjectGenerator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CertificateLoginTest {
  private static final String INLINE = "cdf.auth.certificate";
  private static final String FILE = "cdf.auth.certificate.location";
  private static final String KEY = "cdf.auth.private.key";
  private static final String KEY_FILE = "cdf.auth.private.key.location";
  private static final String PASSWORD = "cdf.auth.private.key.password";
  private static final String WORD = "canary-word";

  private static final Provider CIPHERS = new BouncyCastleProvider();
  private static final HeldCertificate OURS = new HeldCertificate.Builder().rsa2048().build();
  private static final HeldCertificate OTHER = new HeldCertificate.Builder().rsa2048().build();
  private static final PrivateKey PRIVATE = OURS.keyPair().getPrivate();
  private static final String PUBLIC = OURS.certificatePem();

  @TempDir static Path folder;
  @RegisterExtension final IssuerFixture issuer = new IssuerFixture();

  @BeforeEach
  void registerTheCertificate() {
    issuer.registration.takeOnly(Method.CERTIFICATE).addCertificate(PUBLIC);
    issuer.props.remove("cdf.auth.client.secret");
  }

  static Stream<Arguments> forms() throws Exception {
    String traditional =
        pem(
            new JcaMiscPEMGenerator(
                PRIVATE,
                new JcePEMEncryptorBuilder("AES-256-CBC")
                    .setProvider(CIPHERS)
                    .build(WORD.toCharArray())));
    return Stream.of(
        Arguments.of("one PEM file", Map.of(FILE, file(both(OURS)))),
        Arguments.of(
            "PKCS#1 in a second file",
            Map.of(FILE, file(PUBLIC), KEY_FILE, file(OURS.privateKeyPkcs1Pem()))),
        Arguments.of(
            "a chain", Map.of(INLINE, "Bag Attributes\n" + OTHER.certificatePem() + both(OURS))),
        Arguments.of("PEM on one line", Map.of(INLINE, both(OURS).replace('\n', ' '))),
        Arguments.of("PEM with escaped line ends", Map.of(INLINE, both(OURS).replace("\n", "\\n"))),
        Arguments.of(
            "PKCS#8 under AES",
            Map.of(INLINE, PUBLIC, KEY, encrypted(PKCS8Generator.AES_256_CBC), PASSWORD, WORD)),
        Arguments.of(
            "PKCS#8 under 3DES",
            Map.of(INLINE, PUBLIC + encrypted(PKCS8Generator.DES3_CBC), PASSWORD, WORD)),
        Arguments.of("encrypted PKCS#1", Map.of(INLINE, PUBLIC + traditional, PASSWORD, WORD)),
        Arguments.of("a PKCS#12 file", Map.of(FILE, file(pkcs12(WORD)), PASSWORD, WORD)),
        Arguments.of(
            "PKCS#12 in base64",
            Map.of(INLINE, Base64.getMimeEncoder().encodeToString(pkcs12("")))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void eachFormOfCertificateLogsInAndRenews(String form, Map<String, String> keys) {
    issuer.props.putAll(keys);
    CdfClient client = issuer.start();

    issuer.logIn(client);
    issuer.logIn(client);

    assertThat(issuer.project.login().tokensIssued()).as(form).isEqualTo(2);
  }

  static Stream<Arguments> mistakes() throws Exception {
    String locked = PUBLIC + encrypted(PKCS8Generator.AES_256_CBC);
    return Stream.of(
        Arguments.of(FILE, "cannot read", Map.of(FILE, "no-such-file")),
        Arguments.of(FILE, "takes a path", Map.of(FILE, both(OURS))),
        Arguments.of(KEY_FILE, "cannot read", Map.of(INLINE, PUBLIC, KEY_FILE, "no-such-file")),
        Arguments.of(INLINE, "neither PEM nor PKCS#12", Map.of(INLINE, "canary!")),
        Arguments.of(INLINE, "damaged", Map.of(INLINE, both(OURS).replace("MII", "AAA"))),
        Arguments.of(INLINE, "no private key", Map.of(INLINE, PUBLIC)),
        Arguments.of(INLINE, "no certificate", Map.of(INLINE, OURS.privateKeyPkcs8Pem())),
        Arguments.of(
            KEY, "does not belong", Map.of(INLINE, PUBLIC, KEY, OTHER.privateKeyPkcs8Pem())),
        Arguments.of(PASSWORD, "is encrypted", Map.of(INLINE, locked)),
        Arguments.of(PASSWORD, "does not open", Map.of(INLINE, locked, PASSWORD, "canary")),
        Arguments.of(
            PASSWORD, "does not open", Map.of(FILE, file(pkcs12(WORD)), PASSWORD, "canary")),
        Arguments.of(
            INLINE, "RSA", Map.of(INLINE, both(new HeldCertificate.Builder().ecdsa256().build()))),
        Arguments.of(
            INLINE,
            "expired at 1970",
            Map.of(
                INLINE,
                both(
                    new HeldCertificate.Builder()
                        .keyPair(OURS.keyPair())
                        .validityInterval(0, 1000)
                        .build()))),
        Arguments.of(INLINE, "No registered certificate", Map.of(INLINE, both(OTHER))),
        Arguments.of(FILE, "only one of", Map.of(INLINE, PUBLIC, FILE, "a")),
        Arguments.of(KEY_FILE, "only one of", Map.of(INLINE, PUBLIC, KEY, "a", KEY_FILE, "a")),
        Arguments.of(KEY, "goes with", Map.of("cdf.auth.client.secret", "canary", KEY, "a")));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("mistakes")
  void aMistakeIsShownOnItsKeyWithoutTheSecret(String key, String words, Map<String, String> keys) {
    issuer.props.putAll(keys);

    Map<String, String> errors = issuer.errors();

    assertThat(errors).containsOnlyKeys(key);
    assertThat(errors.get(key)).contains(words).doesNotContain("canary", "MII");
  }

  @Test
  void aReplacedFileIsUsedAtTheNextRenewal() throws IOException {
    String file = file(both(OTHER));
    issuer.props.put(FILE, file);
    CdfClient client = issuer.start();

    Files.writeString(Path.of(file), both(OURS));
    issuer.logIn(client);

    assertThat(issuer.project.login().tokensIssued()).isEqualTo(1);
  }

  @Test
  void aRefusalThatEchoesTheAssertionDoesNotShowIt() {
    issuer.props.put(INLINE, both(OURS));
    issuer.project.login().refuseEchoingSecret(true);

    assertThat(issuer.errors().get(INLINE))
        .contains("client_assertion=[hidden]")
        .doesNotContain("eyJ");
  }

  private static String both(HeldCertificate held) {
    return held.certificatePem() + held.privateKeyPkcs8Pem();
  }

  private static String encrypted(ASN1ObjectIdentifier cipher) throws Exception {
    return pem(
        new JcaPKCS8Generator(
            PRIVATE,
            new JceOpenSSLPKCS8EncryptorBuilder(cipher)
                .setProvider(CIPHERS)
                .setPassword(WORD.toCharArray())
                .build()));
  }

  private static String pem(PemObjectGenerator object) throws IOException {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(object);
    }
    return text.toString();
  }

  private static byte[] pkcs12(String password) throws Exception {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setKeyEntry(
        "ours", PRIVATE, password.toCharArray(), new Certificate[] {OURS.certificate()});
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    store.store(bytes, password.toCharArray());
    return bytes.toByteArray();
  }

  private static String file(String text) throws IOException {
    return file(text.getBytes(UTF_8));
  }

  private static String file(byte[] bytes) throws IOException {
    return Files.write(Files.createTempFile(folder, "login", ""), bytes).toString();
  }
}
