package io.cdfconnect.sink.mapping.input;

import io.cdfconnect.sink.mapping.convert.Numbers;
import io.cdfconnect.sink.mapping.formats.LineProtocol;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises a message of another format that {@code json} has read as one bare text value. */
public final class OtherFormats {
  /** A field of CSV that holds a number or a time. */
  private static final Pattern NUMBER_FIELD =
      Pattern.compile("(?m)(^|[,;\\t])\"?-?\\d[-+\\d.:TZ ]{0,40}\"?([,;\\t]|$)");

  private static final int MAX_LENGTH = 4096;

  private OtherFormats() {}

  /** The format that the item's text seems to be in, or null if it is ordinary. */
  public static @Nullable InputFormat guess(Item item) {
    if (!item.isDocument() || !item.data().isTextual()) {
      return null;
    }
    String text = item.data().textValue();
    if (LineProtocol.looksLike(text)) {
      return InputFormat.LINE_PROTOCOL;
    }
    return looksLikeCsv(text.substring(0, Math.min(text.length(), MAX_LENGTH)))
            && !Numbers.isLocalSpelling(item.data())
        ? InputFormat.CSV
        : null;
  }

  /** Adds the likely cure to the reason why an item was refused, if it seems another format. */
  public static BadMessageException explain(Item item, BadMessageException fault) {
    InputFormat format = guess(item);
    return format == null || fault.isOfConfig()
        ? fault
        : new BadMessageException(
            "The message is not JSON, and looks like %s: set %s=%s. As one text value, it is refused too. %s"
                .formatted(format, InputKeys.FORMAT, format, fault.getMessage()));
  }

  private static boolean looksLikeCsv(String text) {
    long separators = text.chars().filter(c -> c == ',' || c == ';' || c == '\t').count();
    return separators >= 2 && NUMBER_FIELD.matcher(text).find();
  }
}
