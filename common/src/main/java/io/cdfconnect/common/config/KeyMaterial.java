package io.cdfconnect.common.config;

import static io.cdfconnect.common.config.ConnectionKeys.PRIVATE_KEY_PASSWORD;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.openssl.jcajce.JcePEMDecryptorProviderBuilder;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;

/**
 * The certificates and private keys in PEM text or a PKCS#12 store. Errors leave out the parsers'
 * messages, which may quote a key.
 */
final class KeyMaterial {
  private static final Pattern PEM_BOUNDARY = Pattern.compile("-----(BEGIN|END) [A-Z0-9 ]+-----");
  private static final int DER_SEQUENCE = 0x30;

  private final String key;
  private final char[] password;
  private final List<Certificate> certificates = new ArrayList<>();
  private final List<PrivateKey> privateKeys = new ArrayList<>();

  /** Loaded for an encrypted PEM key only, and never registered with the worker's JVM. */
  private static final class Ciphers {
    static final Provider PROVIDER = new BouncyCastleProvider();
  }

  private KeyMaterial(String key, String password) {
    this.key = key;
    this.password = password.toCharArray();
  }

  /** Tells the format from the content. Errors are shown on the config key given. */
  static KeyMaterial parse(String key, byte[] content, String password) {
    KeyMaterial material = new KeyMaterial(key, password);
    String text = new String(content, ISO_8859_1);
    if (PEM_BOUNDARY.matcher(text).find()) {
      material.readPem(text);
    } else {
      material.readPkcs12(content);
    }
    return material;
  }

  List<Certificate> certificates() {
    return certificates;
  }

  List<PrivateKey> privateKeys() {
    return privateKeys;
  }

  private void readPem(String text) {
    // On its way through a variable or a secret store, PEM often has its line ends lost or escaped.
    String lines = PEM_BOUNDARY.matcher(text.replace("\\n", "\n")).replaceAll("\n$0\n");
    try (PEMParser parser = new PEMParser(new StringReader(lines))) {
      for (Object block = parser.readObject(); block != null; block = parser.readObject()) {
        add(decrypt(block));
      }
    } catch (IOException
        | GeneralSecurityException
        | IllegalArgumentException
        | IllegalStateException e) {
      throw new KeyException(key, "its PEM text is damaged, or holds an unknown kind of key");
    }
  }

  private void add(Object block) throws IOException, GeneralSecurityException {
    if (block instanceof X509CertificateHolder certificate) {
      certificates.add(new JcaX509CertificateConverter().getCertificate(certificate));
    } else if (block instanceof PEMKeyPair pair) {
      add(pair.getPrivateKeyInfo());
    } else if (block instanceof PrivateKeyInfo info) {
      privateKeys.add(new JcaPEMKeyConverter().getPrivateKey(info));
    }
  }

  private Object decrypt(Object block) {
    try {
      if (block instanceof PKCS8EncryptedPrivateKeyInfo pkcs8) {
        return pkcs8.decryptPrivateKeyInfo(
            new JcePKCSPBEInputDecryptorProviderBuilder()
                .setProvider(Ciphers.PROVIDER)
                .build(password));
      }
      if (block instanceof PEMEncryptedKeyPair pkcs1) {
        return pkcs1.decryptKeyPair(
            new JcePEMDecryptorProviderBuilder().setProvider(Ciphers.PROVIDER).build(password));
      }
      return block;
    } catch (IOException | PKCSException | RuntimeException e) {
      throw wrongPassword();
    }
  }

  private void readPkcs12(byte[] content) {
    try {
      boolean binary = content.length > 0 && content[0] == DER_SEQUENCE;
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(
          new ByteArrayInputStream(binary ? content : Base64.getMimeDecoder().decode(content)),
          password);
      for (String alias : Collections.list(store.aliases())) {
        if (store.getKey(alias, password) instanceof PrivateKey privateKey) {
          privateKeys.add(privateKey);
        }
        if (store.getCertificate(alias) != null) {
          certificates.add(store.getCertificate(alias));
        }
      }
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw e instanceof UnrecoverableKeyException
              || e.getCause() instanceof UnrecoverableKeyException
          ? wrongPassword()
          : new KeyException(key, "it holds neither PEM nor PKCS#12");
    }
  }

  private KeyException wrongPassword() {
    return new KeyException(
        PRIVATE_KEY_PASSWORD,
        password.length == 0
            ? "The private key in %s is encrypted, so %s is needed"
                .formatted(key, PRIVATE_KEY_PASSWORD)
            : "%s does not open the private key in %s".formatted(PRIVATE_KEY_PASSWORD, key));
  }
}
