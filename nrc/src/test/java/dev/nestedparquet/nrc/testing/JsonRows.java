package dev.nestedparquet.nrc.testing;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.nestedparquet.nrc.Type;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/** Reads rows from JSON lines, as Spark writes them. A missing field is null. */
public final class JsonRows {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  private JsonRows() {}

  public static Table read(Type.Bag type, List<String> lines) {
    List<Object> rows = new ArrayList<>();
    for (String line : lines) {
      try {
        rows.add(value(JSON.readTree(line), type.element()));
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
    }
    return new Table(type, rows);
  }

  private static Object value(JsonNode node, Type type) {
    if (node.isNull() || node.isMissingNode()) {
      return null;
    } else if (type instanceof Type.Tuple tuple) {
      if (!node.isObject() || node.propertyStream().anyMatch(f -> tuple.indexOf(f.getKey()) < 0)) {
        throw new IllegalArgumentException(node + " is not a " + type);
      }
      return tuple.fields().stream().map(f -> value(node.path(f.name()), f.type())).toList();
    } else if (type instanceof Type.Bag bag) {
      return node.isObject()
          ? node.propertyStream().map(e -> entry(e.getKey(), e.getValue(), bag)).toList()
          : node.valueStream().map(element -> value(element, bag.element())).toList();
    } else if (type instanceof Type.Decimal decimal) {
      return new BigDecimal(node.asText()).setScale(decimal.scale());
    }
    String text = node.asText();
    return switch ((Type.Primitive) type) {
      case INT -> Long.valueOf(text);
      case REAL -> Double.valueOf(text);
      case BOOL -> Boolean.valueOf(text);
      case DATE -> LocalDate.parse(text);
      case TIMESTAMP -> OffsetDateTime.parse(text).toInstant();
      case BINARY -> Base64.getDecoder().decode(text);
      case STRING, UNKNOWN -> text;
    };
  }

  private static List<Object> entry(String key, JsonNode value, Type.Bag map) {
    List<Type.Field> fields = ((Type.Tuple) map.element()).fields();
    return Arrays.asList(
        value(TextNode.valueOf(key), fields.get(0).type()), value(value, fields.get(1).type()));
  }
}
