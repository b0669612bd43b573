package dev.nestedparquet.nrc.testing;

import static dev.nestedparquet.nrc.Type.Primitive.BOOL;
import static dev.nestedparquet.nrc.Type.Primitive.INT;

import dev.nestedparquet.nrc.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Adds select, quantifiers, patterns, definitions and, if asked for, loops. */
final class QueryForms extends CoreForms {
  /** The definitions that the generated text may call. */
  static final String DEFINITIONS =
      """
      def either(c, a, b) := if c then a else b;
      def sparse(b, n) := if count(b) <= n then b else {};
      """;

  private int loopsLeft;

  QueryForms(Random random, int loops) {
    super(random);
    loopsLeft = loops;
  }

  @Override
  List<Supplier<String>> extraForms(Type type, Names names, int depth) {
    Supplier<String> same = () -> value(type, names, depth);
    List<Supplier<String>> forms = new ArrayList<>();
    forms.add(() -> pattern(type, names, depth));
    forms.add(
        () -> "either(%s, %s, %s)".formatted(leaf(BOOL, names), same.get(), leaf(type, names)));
    for (int i = 0; i < (loopsLeft > 0 ? 3 : 0); i++) {
      forms.add(() -> loop(type, names, depth));
    }
    if (!type.holdsBag()) {
      forms.add(() -> "first(" + sorted(type, names, depth) + ")");
      forms.add(() -> sorted(type, names, depth) + "[" + leaf(INT, names) + "]");
    }
    if (type == BOOL) {
      forms.add(() -> quantifier(names, depth));
      forms.add(() -> quantifier(names, depth));
      forms.add(() -> member(names, depth));
    }
    if (type instanceof Type.Bag bag) {
      Type element = bag.element();
      forms.add(() -> select(element, names, depth));
      forms.add(() -> grouped(element, names, depth, 1));
      forms.add(() -> grouped(element, names, depth, 1));
      forms.add(() -> grouped(element, names, depth, 2));
      forms.add(() -> oneOf("small(%s)", "sparse(%s, 2)").formatted(same.get()));
      if (!element.holdsBag()) {
        forms.add(() -> sorted(element, names, depth));
        forms.add(() -> "(" + same.get() + oneOf(" intersect ", " minus ") + same.get() + ")");
      }
      if (element == INT) {
        forms.add(() -> "range(" + leaf(INT, names) + " % 4)");
      }
    }
    return forms;
  }

  private String pattern(Type type, Names names, int depth) {
    Type part = type(names, 1);
    String name = fresh();
    return "(let (_, %s) := (%s, %s) in %s)"
        .formatted(
            name,
            leaf(INT, names),
            value(part, names, depth),
            value(type, names.with(name, part), depth));
  }

  private String member(Names names, int depth) {
    Type type = flatType();
    return "(" + leaf(type, names) + " member " + value(Type.bag(type), names, depth) + ")";
  }

  private String quantifier(Names names, int depth) {
    Generator generator = generator(names, depth);
    String link = generator.link().isEmpty() ? "" : generator.link() + oneOf(" && ", " || ");
    return "(%s %s : %s%s)"
        .formatted(
            oneOf("some", "all"), generator.binding(), link, value(BOOL, generator.names(), depth));
  }

  private static String from(Generator generator) {
    return "from "
        + generator.binding()
        + (generator.link().isEmpty() ? "" : " where " + generator.link());
  }

  private String select(Type element, Names names, int depth) {
    Generator outer = generator(names, depth);
    Generator inner = generator(outer.names(), 0);
    return "(select %s%s from %s, %s where %s)"
        .formatted(
            !element.holdsBag() && random.nextInt(3) == 0 ? "distinct " : "",
            value(element, inner.names(), depth),
            outer.binding(),
            inner.binding(),
            inner.link().isEmpty() ? value(BOOL, inner.names(), depth) : inner.link());
  }

  /** The value itself is the last sort key, so rows that tie are alike. */
  private String sorted(Type element, Names names, int depth) {
    Generator generator = generator(names, depth);
    String value = fresh();
    String last = value + oneOf("", " asc", " desc");
    if (element instanceof Type.Tuple) {
      // A null tuple ties with a tuple of nulls.
      last += ", isNull(" + value + ")";
    }
    return "(select %s from %s, %s := %s%s order by %s%s, %s%s)"
        .formatted(
            value,
            generator.binding(),
            value,
            value(element, generator.names(), depth),
            generator.link().isEmpty() ? "" : " where " + generator.link(),
            leaf(scalarType(), generator.names()),
            oneOf("", " desc"),
            last,
            oneOf("", "", " limit 0", " limit 1", " limit 2", " limit " + leaf(INT, names)));
  }

  private String grouped(Type element, Names names, int depth, int sides) {
    Type keyType = flatType();
    Names after = names;
    StringBuilder sources = new StringBuilder();
    for (int side = 0; side < sides; side++) {
      Generator generator = generator(names, depth);
      String key = fresh();
      sources.append(
          " %s group by %s := %s"
              .formatted(from(generator), key, value(keyType, generator.names(), depth - 1)));
      after = after.with(key, keyType).with(generator.variable(), Type.bag(generator.type()));
    }
    String having = random.nextInt(3) == 0 ? " having " + value(BOOL, after, depth) : "";
    return "(select " + value(element, after, depth + 1) + sources + having + ")";
  }

  /** A loop whose number of steps, at most three, may differ from one outer binding to the next. */
  private String loop(Type type, Names names, int depth) {
    loopsLeft--;
    String state = fresh();
    String counter = fresh();
    String start = value(type, names, depth);
    Names inner = names.with(counter, INT).with(state, type);
    String step = value(type, inner, depth + 1);
    String exit =
        switch (random.nextInt(4)) {
          case 0 -> "limit " + random.nextInt(3);
          case 1 -> "while " + counter + " < " + leaf(INT, names) + " % 4";
          case 2 -> "limit " + leaf(INT, names) + " % 4";
          default -> "while " + value(BOOL, inner, depth) + " limit 2";
        };
    return "(repeat (%s, %s) := (%s, 0) step (%s, %s + 1) %s)._1"
        .formatted(state, counter, start, step, counter, exit);
  }
}
