package dev.nestedparquet.nrc.testing;

import static dev.nestedparquet.nrc.Type.Primitive.DATE;
import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.REAL;
import static dev.nestedparquet.nrc.Type.Primitive.STRING;
import static dev.nestedparquet.nrc.Type.Primitive.TIMESTAMP;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.testing.Names.Term;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the forms for money, time, text and positions, over what a {@link CoreForms} writes. */
final class EverydayForms {
  private static final Pattern HOLE = Pattern.compile("\\$(\\w)");
  private static final Map<String, Type> TYPES =
      Map.of("i", INT, "r", REAL, "s", STRING, "d", DATE, "w", TIMESTAMP, "m", CoreForms.MONEY);

  private final CoreForms core;

  EverydayForms(CoreForms core) {
    this.core = core;
  }

  String value(Type type, Names names, int depth) {
    if (type.isScalar() && core.random.nextInt(4) > 0) {
      return fill(core.pick(templates(type)), names, depth);
    } else if (type instanceof Type.Bag bag && core.random.nextBoolean()) {
      return list(bag.element(), names, depth);
    } else if (core.random.nextInt(3) > 0) {
      return list(type, names, depth)
          + "["
          + fill(core.oneOf("$i", "0", "$i - 1"), names, depth)
          + "]";
    }
    Type key = core.flatType();
    Type entry = Type.tuple(Type.field("key", key), Type.field("value", type));
    return "lookup(%s, %s)"
        .formatted(core.value(Type.bag(entry), names, depth), core.leaf(key, names));
  }

  /** An ordered bag. */
  String list(Type element, Names names, int depth) {
    List<Term> lists = names.of(Type.bag(element)).stream().filter(CoreForms::isOrdered).toList();
    if (!lists.isEmpty() && core.random.nextInt(3) > 0) {
      return core.recent(lists).text();
    } else if (element == STRING && core.random.nextBoolean()) {
      return fill(core.oneOf("split($s, \",\")", "split($s, $s)"), names, depth);
    } else if (element == INT && core.random.nextInt(3) == 0) {
      return fill("spark.array_distinct($I)", names, depth);
    }
    return "[%s, %s]".formatted(core.value(element, names, depth), core.leaf(element, names));
  }

  /** A conversion that would fail stands in a branch that is not taken. */
  private static List<String> templates(Type type) {
    if (type instanceof Type.Decimal) {
      return List.of(
          "round($m, 1)",
          "round($m, $i - 1)",
          "decimal($r, 12, 2)",
          "tryDecimal($m, 2, 2)",
          "tryDecimal($s, 3, 1)");
    }
    return switch ((Type.Primitive) type) {
      case INT ->
          List.of(
              "round(5 * $i, -1)",
              "tryInt($s)",
              "(date($d) - date($w))",
              "hour($w)",
              "minute($w)",
              "(epochSeconds($w) % 7)",
              "spark.levenshtein($s, \"ab\")",
              "spark.size($I)",
              "(let text := $s in if matches(text, \"^[0-9]{1,9}\\\\z\") then int(text) else 0)");
      case REAL -> List.of("round($r)", "round($r, -$i)", "tryReal($s)");
      case STRING ->
          List.of(
              "substring($s, $i)",
              "substring($s, $i - 2, $i)",
              "trim($s)",
              "replace($s, $s, \"é\")",
              "extract($s, \"(a)?(.)b\", 1)",
              "extract($s, \"[^a]\")",
              "join($S, \",\")",
              "join($S, $s)",
              "spark.initcap($s)");
      case DATE ->
          List.of(
              "(date($d) + $i % 40)",
              "(date($w) - $i % 40)",
              "truncate(date($d), \"week\")",
              "tryDate(string($w))",
              "spark.last_day($d)",
              "(let text := $s in if isNull(tryDate(text)) then $d else date(text))");
      case TIMESTAMP ->
          List.of(
              "truncate($w, \"hour\")",
              "truncate($w, \"year\")",
              "timestamp($d)",
              "tryTimestamp($s)",
              "timestamp(string($w))");
      default -> List.of("endsWith($s, $s)", "matches($s, \"^.?b\")", "($d <= $w)", "($w == $d)");
    };
  }

  private String anyBag(Type element, Names names, int depth) {
    return core.random.nextBoolean()
        ? list(element, names, depth)
        : core.comprehension(element, names, depth);
  }

  /** Puts a value in each hole. Its letter gives the type, and a capital a bag of that type. */
  private String fill(String template, Names names, int depth) {
    return HOLE.matcher(template)
        .replaceAll(
            hole -> {
              String letter = hole.group(1).toLowerCase(Locale.ROOT);
              Type type = TYPES.get(letter);
              return Matcher.quoteReplacement(
                  letter.equals(hole.group(1))
                      ? core.value(type, names, depth)
                      : anyBag(type, names, depth));
            });
  }
}
