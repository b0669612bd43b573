package dev.nestedparquet.nrc.testing;

import static dev.nestedparquet.nrc.Type.Primitive.BOOL;
import static dev.nestedparquet.nrc.Type.Primitive.DATE;
import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.REAL;
import static dev.nestedparquet.nrc.Type.Primitive.STRING;
import static dev.nestedparquet.nrc.Type.Primitive.TIMESTAMP;
import static java.util.stream.Collectors.joining;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.testing.Names.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Writes random expressions of a wanted type in the core language. Every result can stand as an
 * operand, and has one right answer: reals stay exact, and nothing depends on an unspecified order.
 */
class CoreForms {
  static final Type MONEY = new Type.Decimal(7, 2);

  /** A generator: its text, its variable, the names after it, and a condition or none. */
  record Generator(String binding, String variable, Type type, Names names, String link) {}

  final Random random;
  private final EverydayForms everyday = new EverydayForms(this);
  private int variables;

  CoreForms(Random random) {
    this.random = random;
  }

  /** More ways to write a value of this type. */
  List<Supplier<String>> extraForms(Type type, Names names, int depth) {
    return List.of();
  }

  final <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  final String oneOf(String... choices) {
    return pick(List.of(choices));
  }

  /** Favours the innermost names, which make a subquery correlated. */
  final Term recent(List<Term> paths) {
    return paths.get(Math.max(random.nextInt(paths.size()), random.nextInt(paths.size())));
  }

  final String fresh() {
    return "v" + ++variables;
  }

  final Type scalarType() {
    return pick(
        List.of(INT, INT, INT, INT, STRING, STRING, REAL, REAL, BOOL, DATE, TIMESTAMP, MONEY));
  }

  final Type flatType() {
    return random.nextInt(4) > 0
        ? scalarType()
        : Type.tuple(Type.field("a", scalarType()), Type.field("b", scalarType()));
  }

  /** A type with at most this many levels of bags; often that of something in scope. */
  final Type type(Names names, int levels) {
    int choice = random.nextInt(10);
    if (levels == 0 || choice < 2) {
      return flatType();
    } else if (choice < 4) {
      return Names.unordered(recent(names.paths()).type());
    }
    Type inner = Type.bag(type(names, levels - 1));
    return choice == 4 ? inner : Type.tuple(Type.field("a", scalarType()), Type.field("c", inner));
  }

  final String value(Type type, Names names, int depth) {
    if (depth <= 0 || (type.isScalar() && random.nextInt(3) == 0)) {
      return leaf(type, names);
    }
    if (random.nextInt(4) == 0) {
      return everyday.value(type, names, depth - 1);
    }
    List<Supplier<String>> extra = extraForms(type, names, depth - 1);
    if (!extra.isEmpty() && random.nextInt(5) < 2) {
      return pick(extra).get();
    }
    return random.nextInt(6) == 0
        ? generic(type, names, depth - 1)
        : specific(type, names, depth - 1);
  }

  final String leaf(Type type, Names names) {
    List<Term> paths = names.of(type);
    if (!paths.isEmpty() && random.nextInt(8) > 0) {
      return recent(paths).text();
    } else if (type instanceof Type.Bag bag) {
      return random.nextInt(6) == 0 ? "{}" : comprehension(bag.element(), names, 0);
    } else if (type instanceof Type.Tuple tuple) {
      return tuple(tuple, names, 0);
    } else if (type instanceof Type.Decimal) {
      return oneOf("decimal \"0.25\"", "min(for %1$s in S union {%1$s.m})".formatted(fresh()));
    } else if (random.nextInt(12) == 0) {
      return "null";
    }
    return switch ((Type.Primitive) type) {
      case INT -> oneOf("0", "1", "2", "3");
      case REAL -> oneOf("0.5", "1.0", "2.5");
      case STRING -> oneOf("\"a\"", "\"b\"", "\"\"");
      case DATE -> "date \"2024-01-01\"";
      case TIMESTAMP -> "timestamp \"2024-01-01 01:00:00+01:00\"";
      default -> oneOf("true", "false");
    };
  }

  /** The forms that give any type. */
  private String generic(Type type, Names names, int depth) {
    List<Term> lists = names.of(Type.bag(type)).stream().filter(CoreForms::isOrdered).toList();
    int choice = random.nextInt(6);
    if (choice == 0) {
      Type bound = type(names, 1);
      String name = fresh();
      return "(let %s := %s in %s)"
          .formatted(name, value(bound, names, depth), value(type, names.with(name, bound), depth));
    } else if (choice == 1) {
      return "get(" + value(Type.bag(type), names, depth) + ")";
    } else if (choice <= 3 && !lists.isEmpty()) {
      return "first(" + recent(lists).text() + ")";
    } else if (choice == 4 && !(type instanceof Type.Bag)) {
      return "coalesce(%s, %s)".formatted(value(type, names, depth), value(type, names, depth));
    }
    return "(if %s then %s else %s)"
        .formatted(value(BOOL, names, depth), value(type, names, depth), value(type, names, depth));
  }

  private String specific(Type type, Names names, int depth) {
    if (type instanceof Type.Tuple tuple) {
      return random.nextInt(12) == 0 ? "null" : tuple(tuple, names, depth + 1);
    } else if (type instanceof Type.Bag bag) {
      return bag(bag.element(), names, depth);
    }
    Supplier<String> same = () -> value(type, names, depth);
    Supplier<String> many = () -> value(Type.bag(type), names, depth);
    List<Supplier<String>> forms = new ArrayList<>();
    forms.add(() -> oneOf("min(", "max(") + many.get() + ")");
    forms.add(() -> oneOf("least(", "greatest(") + same.get() + ", " + same.get() + ")");
    if (type == INT || type == REAL || type instanceof Type.Decimal) {
      forms.add(() -> "sum(" + many.get() + ")");
      forms.add(() -> "(" + same.get() + oneOf(" + ", " - ") + same.get() + ")");
      forms.add(() -> "(" + same.get() + oneOf(" * ", " % ") + leaf(INT, names) + ")");
    }
    if (type == INT) {
      forms.add(() -> "count(" + source(names, depth).text() + ")");
      forms.add(() -> "count(" + comprehension(INT, names, depth) + ")");
      forms.add(() -> "floor(4 * avg(" + value(Type.bag(REAL), names, depth) + "))");
      forms.add(() -> oneOf("year(", "day(") + value(DATE, names, depth) + ")");
      forms.add(() -> "product(" + leaf(Type.bag(INT), names) + ")");
      forms.add(
          () -> "(if %1$s > 0 then 1 else 9223372036854775807 + %1$s)".formatted(leaf(INT, names)));
    } else if (type == REAL) {
      forms.add(() -> "(" + value(INT, names, depth) + " / " + oneOf("2", "4", "0") + ")");
    } else if (type == STRING) {
      forms.add(() -> "concat(" + same.get() + ", " + same.get() + ")");
    } else if (type == BOOL) {
      forms.add(() -> "(" + same.get() + oneOf(" && ", " || ") + same.get() + ")");
      forms.add(() -> "(!" + same.get() + ")");
      forms.add(() -> "isNull(" + value(flatType(), names, depth) + ")");
      for (int i = 0; i < 4; i++) {
        forms.add(() -> comparison(names, depth));
      }
    }
    return pick(forms).get();
  }

  private String comparison(Names names, int depth) {
    Type type = flatType();
    String operator = oneOf(" == ", " == ", " != ", " < ", " <= ", " > ", " >= ");
    return "(" + value(type, names, depth) + operator + leaf(type, names) + ")";
  }

  private String tuple(Type.Tuple type, Names names, int depth) {
    return type.fields().stream()
        .map(field -> field.name() + " := " + value(field.type(), names, depth))
        .collect(joining(", ", "(", ")"));
  }

  private String bag(Type element, Names names, int depth) {
    Supplier<String> same = () -> value(Type.bag(element), names, depth);
    return switch (random.nextInt(10)) {
      case 0 -> "(" + same.get() + " ++ " + same.get() + ")";
      case 1 -> "(if " + value(BOOL, names, depth) + " then " + same.get() + ")";
      case 2 -> "{" + value(element, names, depth) + ", " + leaf(element, names) + "}";
      case 3 -> element.holdsBag() ? same.get() : "dedup(" + same.get() + ")";
      default -> comprehension(element, names, depth);
    };
  }

  final String comprehension(Type element, Names names, int depth) {
    Generator generator = generator(names, depth);
    Names inner = generator.names();
    String body =
        depth > 0 && random.nextInt(3) == 0
            ? value(Type.bag(element), inner, depth)
            : "{" + value(element, inner, depth) + "}";
    String filter = generator.link().isEmpty() ? "" : "if " + generator.link() + " then ";
    return "(for " + generator.binding() + " union " + filter + body + ")";
  }

  /** A generator, and often a condition that links it to what is outside. */
  final Generator generator(Names names, int depth) {
    Term source = source(names, depth);
    String name = fresh();
    Names inner = names.with(name, source.element());
    String pattern = name;
    if (isOrdered(source) && random.nextInt(4) == 0) {
      String position = fresh();
      inner = inner.with(position, INT);
      pattern += " at " + position;
    }
    String link = "";
    List<Term> own = new Names(List.of()).with(name, source.element()).where(Type::isScalar);
    if (!own.isEmpty() && random.nextBoolean()) {
      Term key = pick(own);
      List<Term> outer = names.of(key.type());
      if (!outer.isEmpty()) {
        link = key.text() + oneOf(" == ", " == ", " == ", " < ") + recent(outer).text();
      }
    } else if (random.nextInt(4) == 0) {
      link = comparison(inner, Math.max(0, depth - 1));
    }
    return new Generator(pattern + " in " + source.text(), name, source.element(), inner, link);
  }

  /** A bag of any type. */
  final Term source(Names names, int depth) {
    int choice = depth <= 0 ? 9 : random.nextInt(10);
    if (choice == 3) {
      Type element = flatType();
      return new Term(everyday.list(element, names, depth - 1), Type.list(element));
    } else if (choice > 2) {
      return recent(names.where(type -> type instanceof Type.Bag));
    } else if (choice == 0) {
      Type bag = Type.bag(type(names, 1));
      return new Term(value(bag, names, depth - 1), bag);
    }
    Type.Field key = Type.field("a", flatType());
    Type.Field other =
        Type.field("b", choice == 1 ? pick(List.of(INT, REAL, MONEY)) : type(names, 1));
    String rows = comprehension(Type.tuple(key, other), names, depth - 1);
    if (choice == 2) {
      Type.Field group = Type.field("group", Type.bag(Type.tuple(other)));
      return new Term("groupBy[a](" + rows + ")", Type.bag(Type.tuple(key, group)));
    }
    return random.nextInt(4) == 0
        ? new Term("sumBy[; b](" + rows + ")", Type.bag(Type.tuple(other)))
        : new Term("sumBy[a; b](" + rows + ")", Type.bag(Type.tuple(key, other)));
  }

  static boolean isOrdered(Term bag) {
    return ((Type.Bag) bag.type()).ordered();
  }
}
