package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.ScalarType.Kind;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The columns that folders named {@code column=value} give to the files below them. */
final class HiveFolders {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
  private static final Pattern FRACTION = Pattern.compile("[-+]?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
  private static final Pattern LONG_INTEGER = Pattern.compile("[-+]?\\d{19,}");

  /** A column has the first of these types that all its values have. */
  private static final List<ScalarType> TYPES =
      List.of(
          ScalarType.INT,
          ScalarType.BIGINT,
          ScalarType.DOUBLE,
          ScalarType.of(Kind.DATE),
          ScalarType.STRING);

  private final Map<String, Set<String>> valuesByColumn = new LinkedHashMap<>();

  /** Notes the folders on a file's path from the folder that was opened, and gives their values. */
  Map<String, String> add(Path relative) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int i = 0; i < relative.getNameCount() - 1; i++) {
      String[] parts = relative.getName(i).toString().split("=", 2);
      if (parts.length == 2 && !parts[0].isEmpty()) {
        values.put(unescape(parts[0]), unescape(parts[1]));
      }
    }
    values.forEach(
        (name, value) ->
            valuesByColumn.computeIfAbsent(name, unused -> new HashSet<>()).add(value));
    return values;
  }

  /** The columns of all files that were noted. */
  List<Field> columns() {
    List<Field> columns = new ArrayList<>();
    valuesByColumn.forEach(
        (name, values) ->
            columns.add(
                new Field(
                    name,
                    TYPES.stream()
                        .filter(
                            type ->
                                values.stream().allMatch(value -> parse(value, type).isPresent()))
                        .findFirst()
                        .orElseThrow())));
    return columns;
  }

  /** One file's values in the types of the columns. */
  static Map<String, Constant> typed(Map<String, String> values, List<Field> columns) {
    Map<String, Constant> typed = new HashMap<>();
    for (Field column : columns) {
      String value = values.get(column.name());
      if (value != null) {
        typed.put(column.name(), parse(value, (ScalarType) column.type()).orElseThrow());
      }
    }
    return typed;
  }

  private static Optional<Constant> parse(String text, ScalarType type) {
    if (text.equals(NULL)) {
      return Optional.of(Constant.ofNull(type));
    }
    try {
      return switch (type.kind()) {
        case INT -> Optional.of(Constant.of(type, Integer.parseInt(text)));
        case BIGINT -> Optional.of(Constant.of(type, Long.parseLong(text)));
        case DOUBLE ->
            Optional.of(text)
                .filter(
                    number ->
                        FRACTION.matcher(number).matches()
                            && !LONG_INTEGER.matcher(number).matches())
                .map(number -> Constant.ofDouble(type, Double.parseDouble(number)));
        case DATE -> Optional.of(Constant.of(type, LocalDate.parse(text).toEpochDay()));
        default -> Optional.of(Constant.ofBytes(type, text.getBytes(StandardCharsets.UTF_8)));
      };
    } catch (NumberFormatException | DateTimeParseException notOfThisType) {
      return Optional.empty();
    }
  }

  /** Hive and Spark escape single ASCII characters; DuckDB and Arrow the bytes of UTF-8. */
  private static String unescape(String name) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Matcher escapes = ESCAPE.matcher(name);
    int done = 0;
    for (; escapes.find(); done = escapes.end()) {
      bytes.writeBytes(name.substring(done, escapes.start()).getBytes(StandardCharsets.UTF_8));
      bytes.write(Integer.parseInt(escapes.group(1), 16));
    }
    bytes.writeBytes(name.substring(done).getBytes(StandardCharsets.UTF_8));
    return bytes.toString(StandardCharsets.UTF_8);
  }
}
