package io.aloha.server.security;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads certificates and keys as openssl and cert-manager write them. No error quotes a file. */
final class PemReader {
  private static final Pattern BEGIN = Pattern.compile("-----BEGIN ");
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----([^-]*+)-----END \\1-----");
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

  private static final int SEQUENCE = 0x30;
  private static final int OCTET_STRING = 0x04;
  private static final byte[] VERSION_ZERO = {0x02, 1, 0};

  private PemReader() {}

  /** One or more certificates, in the file's order. */
  static List<X509Certificate> certificates(FileSnapshot file) {
    List<X509Certificate> found = new ArrayList<>();
    for (MatchResult block : blocks(file)) {
      if (block.group(1).equals("CERTIFICATE")) {
        try {
          found.add(
              (X509Certificate)
                  CertificateFactory.getInstance("X.509")
                      .generateCertificate(new ByteArrayInputStream(decode(file, block))));
        } catch (CertificateException e) {
          throw file.wrong("holds a damaged certificate");
        }
      }
    }
    if (found.isEmpty()) {
      throw file.wrong("holds no certificate in PEM form");
    }
    return List.copyOf(found);
  }

  /** The private key that belongs to a certificate's public one. */
  static PrivateKey key(FileSnapshot file, PublicKey wanted) {
    if (file.require().contains("ENCRYPTED PRIVATE KEY") || file.bytes().contains(",ENCRYPTED")) {
      throw file.wrong("is encrypted; write it without a passphrase, as 'openssl pkey' does");
    }
    MatchResult block =
        blocks(file).stream()
            .filter(candidate -> candidate.group(1).matches("(RSA |EC )?PRIVATE KEY"))
            .findFirst()
            .orElseThrow(() -> file.wrong("holds no private key in PEM form"));
    String scheme = SIGNATURES.get(wanted.getAlgorithm());
    if (scheme == null) {
      throw file.wrong("must be an RSA, EC or Ed25519 key, not " + wanted.getAlgorithm());
    }
    byte[] bytes = decode(file, block);
    byte[] pkcs8 = block.group(1).equals("PRIVATE KEY") ? bytes : asPkcs8(bytes, wanted);
    try {
      PrivateKey key =
          KeyFactory.getInstance(wanted.getAlgorithm())
              .generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
      if (arePair(scheme, key, wanted)) {
        return key;
      }
    } catch (GeneralSecurityException e) {
      throw file.wrong("is damaged, or not the kind of key that the certificate has");
    }
    throw file.wrong("is not the key of the first certificate in tls.crt");
  }

  private static boolean arePair(String scheme, PrivateKey key, PublicKey wanted)
      throws GeneralSecurityException {
    Signature signature = Signature.getInstance(scheme);
    signature.initSign(key);
    signature.update(wanted.getEncoded());
    byte[] signed = signature.sign();
    signature.initVerify(wanted);
    signature.update(wanted.getEncoded());
    return signature.verify(signed);
  }

  private static List<MatchResult> blocks(FileSnapshot file) {
    List<MatchResult> blocks = BLOCK.matcher(file.require()).results().toList();
    if (blocks.size() != BEGIN.matcher(file.bytes()).results().count()) {
      throw file.wrong("is cut short or damaged: a BEGIN line has no END");
    }
    return blocks;
  }

  private static byte[] decode(FileSnapshot file, MatchResult block) {
    try {
      return Base64.getDecoder().decode(block.group(2).replaceAll("\\s", ""));
    } catch (IllegalArgumentException e) {
      throw file.wrong("is damaged: a block is not Base64");
    }
  }

  /**
   * The JDK reads only PKCS#8, which is a PKCS#1 or SEC1 key behind the name of its algorithm. A
   * public key starts with the same name.
   */
  private static byte[] asPkcs8(byte[] key, PublicKey wanted) {
    byte[] info = wanted.getEncoded();
    int start = 2 + (info[1] < 0 ? info[1] & 0x7F : 0);
    byte[] algorithm = Arrays.copyOfRange(info, start, start + 2 + (info[start + 1] & 0x7F));
    return der(SEQUENCE, VERSION_ZERO, algorithm, der(OCTET_STRING, key));
  }

  private static byte[] der(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    int lengthBytes = Integer.BYTES - Integer.numberOfLeadingZeros(length | 1) / Byte.SIZE;
    if (length > 0x7F) {
      out.write(0x80 | lengthBytes);
    }
    for (int i = lengthBytes - 1; i >= 0; i--) {
      out.write(length >>> (Byte.SIZE * i));
    }
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }
}
