package io.cdfconnect.sink.debezium;

import java.util.List;

/** Builds Debezium's change events as its JsonConverter writes them, with single quotes. */
final class ChangeEvents {
  private ChangeEvents() {}

  static String withoutSchema(String op, String row) {
    return "{'op':'%s','before':null,'after':%s,'source':{'connector':'postgresql'}}"
        .formatted(op, row);
  }

  /** Each column is the schema of a field of the row. The other fields need none. */
  static String withSchema(String op, String row, String... columns) {
    return "{'schema':{'type':'struct','fields':[{'field':'after','type':'struct','fields':%s}]},'payload':%s}"
        .formatted(List.of(columns), withoutSchema(op, row));
  }

  /** The schema of a column of one of the types in {@code io.debezium.time}. */
  static String timeColumn(String name, String type) {
    return "{'field':'%s','type':'int64','name':'io.debezium.time.%s'}".formatted(name, type);
  }
}
