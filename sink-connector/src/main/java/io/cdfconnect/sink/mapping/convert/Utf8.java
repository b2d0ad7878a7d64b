package io.cdfconnect.sink.mapping.convert;

/** Measures text as CDF does, in UTF-8 bytes, without encoding it. */
public final class Utf8 {
  private Utf8() {}

  public static int length(String text) {
    int bytes = text.length();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 0x80) {
        bytes += c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
      }
    }
    return bytes;
  }

  /** False for text with half a surrogate pair, which an encoder would turn into "?". */
  static boolean canEncode(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return text.codePoints().noneMatch(c -> Character.getType(c) == Character.SURROGATE);
      }
    }
    return true;
  }
}
