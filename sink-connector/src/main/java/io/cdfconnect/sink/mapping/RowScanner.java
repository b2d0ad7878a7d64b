package io.cdfconnect.sink.mapping;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a message's first array as {@link NumberRows}, several times as fast as a JSON parser can.
 *
 * <p>Jackson reads the first element, and says where its numbers are. Each later element must
 * repeat the bytes around those numbers exactly, so only the numbers are parsed here. On any
 * difference the scanner gives up, and it never decides that a message is bad.
 */
final class RowScanner {
  /** Below this, starting a second parser costs more than scanning saves. */
  static final int MIN_BYTES = 1024;

  /** An array that starts later is not looked for. */
  private static final int MAX_LEADING_TOKENS = 64;

  private final byte[] json;
  private final List<String> columns = new ArrayList<>();

  /** What stands before each number of a row, and last, what follows them all. */
  private final List<byte[]> literals = new ArrayList<>();

  private int position;
  private int firstRowEnd;
  private int rows;
  private int cells;
  private long[] bits = {};
  private byte[] forms = {};

  private RowScanner(byte[] json) {
    this.json = json;
  }

  /** Null unless the first array that the parser meets in these bytes is such rows. */
  static @Nullable RowScanner scan(byte[] json, JsonParser parser) throws IOException {
    RowScanner scanner = new RowScanner(json);
    return findFirstRow(parser) && scanner.learnRow(parser) && scanner.readRows() ? scanner : null;
  }

  /** The message with only the array's first element, for the parser to read and check. */
  byte[] remainder() {
    byte[] rest = Arrays.copyOf(json, firstRowEnd + json.length - position);
    System.arraycopy(json, position, rest, firstRowEnd, json.length - position);
    return rest;
  }

  /** The whole array, given what the parser made of its first element. */
  NumberRows rows(JsonObject firstRow) {
    return new NumberRows(firstRow, columns, rows, bits, forms);
  }

  private static boolean findFirstRow(JsonParser parser) throws IOException {
    for (int i = 0; i < MAX_LEADING_TOKENS; i++) {
      if (parser.nextToken() == JsonToken.START_ARRAY) {
        return parser.nextToken() == JsonToken.START_OBJECT;
      }
    }
    return false;
  }

  private boolean learnRow(JsonParser parser) throws IOException {
    position = tokenStart(parser);
    if (position < 0) {
      // Jackson took the bytes for UTF-16 or UTF-32, and counts characters.
      return false;
    }
    int literalStart = position;
    int fields = 0;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      fields++;
      if (parser.nextToken().isNumeric()) {
        columns.add(name);
        literals.add(Arrays.copyOfRange(json, literalStart, tokenStart(parser)));
        literalStart = tokenStart(parser) + parser.getTextLength();
      } else {
        parser.skipChildren();
      }
    }
    firstRowEnd = tokenStart(parser) + 1;
    literals.add(Arrays.copyOfRange(json, literalStart, firstRowEnd));
    return !columns.isEmpty() && fields <= JsonReader.SMALL_OBJECT;
  }

  /** Leaves the position on the array's closing bracket. */
  private boolean readRows() {
    int likelyRows = (json.length - position) / (firstRowEnd - position) + 1;
    byte[][] around = literals.toArray(byte[][]::new);
    while (readRow(around, likelyRows)) {
      rows++;
      skipBlanks();
      if (!skip(',')) {
        return at(position) == ']';
      }
      skipBlanks();
    }
    return false;
  }

  private boolean readRow(byte[][] around, int likelyRows) {
    int width = around.length - 1;
    if (cells == bits.length) {
      // Most arrays that are not such rows show it at once, and should cost no memory.
      int room = width * (rows == 0 ? 4 : Math.max(likelyRows, 2 * rows));
      bits = Arrays.copyOf(bits, room);
      forms = Arrays.copyOf(forms, room);
    }
    for (int column = 0; column < width; column++) {
      if (!skip(around[column]) || !readNumber()) {
        return false;
      }
    }
    return skip(around[width]);
  }

  /** Takes what {@link ShortDecimal} does, and whole numbers. An exponent fails what follows. */
  private boolean readNumber() {
    boolean negative = skip('-');
    int start = position;
    int point = -1;
    long digits = 0;
    int i = start;
    for (; i < json.length; i++) {
      int digit = json[i] - '0';
      if (digit >= 0 && digit <= 9 && digits < ShortDecimal.ROOM_FOR_A_DIGIT) {
        digits = 10 * digits + digit;
      } else if (json[i] == '.' && point < 0) {
        point = i;
      } else {
        break;
      }
    }
    int wholeDigits = (point < 0 ? i : point) - start;
    int scale = point < 0 ? 0 : i - point - 1;
    position = i;
    bits[cells] = negative ? -digits : digits;
    forms[cells++] = (byte) scale;
    return (wholeDigits == 1 || (wholeDigits > 1 && json[start] != '0'))
        && (point < 0 || (scale > 0 && scale <= ShortDecimal.MAX_SCALE))
        && !(negative && digits == 0);
  }

  private boolean skip(byte[] literal) {
    int from = position;
    position += literal.length;
    return position <= json.length
        && Arrays.equals(json, from, position, literal, 0, literal.length);
  }

  private boolean skip(char mark) {
    boolean found = at(position) == mark;
    position += found ? 1 : 0;
    return found;
  }

  private void skipBlanks() {
    for (int c = at(position); c == ' ' || c == '\n' || c == '\r' || c == '\t'; ) {
      c = at(++position);
    }
  }

  private int at(int index) {
    return index < json.length ? json[index] : 0;
  }

  private static int tokenStart(JsonParser parser) {
    return (int) parser.currentTokenLocation().getByteOffset();
  }
}
