package dev.nestedparquet.nrc.testing;

import dev.nestedparquet.nrc.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Small seeded inputs for {@link RandomPrograms}. Values come from tiny domains, so that joins
 * match and groups fill. Every table has two equal rows and a row of nulls; lists may be null or
 * empty, and may hold nulls. Reals are multiples of 1/2, so sums do not depend on their order.
 */
public final class RandomData {
  /** The row type of each input. */
  public static final Map<String, Type.Tuple> SCHEMAS = schemas();

  private final Random random;

  private RandomData(long seed) {
    random = new Random(seed);
  }

  private static Map<String, Type.Tuple> schemas() {
    Map<String, Type.Tuple> schemas = new LinkedHashMap<>();
    schemas.put(
        "R",
        Ddl.parse(
            "k int, s string, ns array<int>, t struct<b:boolean,ss:array<string>>,"
                + " cs array<struct<k:int,d:date,gs:array<struct<k:int,x:double>>>>"));
    schemas.put("S", Ddl.parse("k int, s string, x double, m decimal(7,2), w timestamp"));
    schemas.put("U", Ddl.parse("k int, ps array<struct<s:string,n:int>>, nn array<array<int>>"));
    return Collections.unmodifiableMap(schemas);
  }

  public static Map<String, Table> inputs(long seed) {
    RandomData data = new RandomData(seed);
    Map<String, Table> inputs = new LinkedHashMap<>();
    SCHEMAS.forEach((name, row) -> inputs.put(name, data.table(row)));
    return inputs;
  }

  private Table table(Type.Tuple row) {
    List<Object> rows = new ArrayList<>();
    for (int i = 3 + random.nextInt(2); i > 0; i--) {
      rows.add(present(row));
    }
    rows.add(rows.get(0));
    rows.add(Collections.nCopies(row.fields().size(), null));
    Collections.shuffle(rows, random);
    return new Table(Type.bag(row), rows);
  }

  private Object value(Type type) {
    return random.nextInt(7) == 0 ? null : present(type);
  }

  private Object present(Type type) {
    if (type instanceof Type.Tuple tuple) {
      return tuple.fields().stream().map(field -> value(field.type())).toList();
    } else if (type instanceof Type.Bag bag) {
      return Collections.nCopies(random.nextInt(4), bag.element()).stream()
          .map(this::value)
          .toList();
    } else if (type instanceof Type.Decimal decimal) {
      return BigDecimal.valueOf(25L * random.nextInt(-2, 9), decimal.scale());
    }
    return switch ((Type.Primitive) type) {
      case INT -> random.nextLong(4);
      case REAL -> random.nextInt(-2, 6) / 2.0;
      case BOOL -> random.nextBoolean();
      case STRING -> List.of("a", "b", "ab", "", "1", " é,b").get(random.nextInt(6));
      case DATE -> LocalDate.of(2023, 12, 30).plusDays(random.nextInt(4));
      case TIMESTAMP ->
          Instant.parse("2023-12-31T23:00:00Z").plusSeconds(1800L * random.nextInt(4));
      case BINARY, UNKNOWN -> throw new IllegalArgumentException(type.toString());
    };
  }
}
