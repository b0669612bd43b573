package dev.nestedparquet.nrc.testing;

import static dev.nestedparquet.nrc.Type.Primitive.INT;

import dev.nestedparquet.nrc.Type;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/** Seeded, well-typed programs over the inputs of {@link RandomData}. */
public final class RandomPrograms {
  private static final int MAX_LENGTH = 900;
  private static final List<Shape> SHAPES = List.of(Shape.values());
  private static final int MAX_RESULT_LENGTH = 20_000;

  /** How much of the language is used. */
  public enum Forms {
    /** The nested relational calculus. */
    CORE,
    /** Also select, quantifiers, patterns and definitions. */
    QUERIES,
    /** Also loops, at any depth. */
    LOOPS
  }

  /** The frame of a program. Seeds take them in turn; all but the first aim at a known trap. */
  public enum Shape {
    FREE,
    /** An inner bag depends on an outer value, which is null in some rows. */
    LABEL_CAPTURES_NULL,
    /** Two equal parents each have an inner bag, and must stay two. */
    EQUAL_PARENTS,
    /** Both sides of a union bring inner bags from parents with the same keys. */
    UNION_OF_INNER_BAGS,
    /** Aggregates of inner bags, some of which are empty. */
    AGGREGATE_OF_EMPTY,
    /** A computed nested bag is read twice, so its generated ids must come out the same. */
    COMPUTED_TWICE
  }

  /** A program, and the interpreter's answer. */
  public record Sample(String program, Table expected) {}

  private RandomPrograms() {}

  /** The seed's first program that is short, does not overflow, and has a small result. */
  public static Sample sample(long seed, Forms forms, Map<String, Table> inputs) {
    Shape shape = SHAPES.get(Math.floorMod(seed, SHAPES.size()));
    Random random = new Random(new SplittableRandom(seed).nextLong());
    while (true) {
      String program = program(shape, forms, random);
      if (program.length() > MAX_LENGTH || (forms == Forms.LOOPS && !program.contains("repeat"))) {
        continue;
      }
      Table expected;
      try {
        expected = Table.interpret(program, inputs);
      } catch (ArithmeticException overflow) {
        continue;
      }
      if (expected.rows().toString().length() <= MAX_RESULT_LENGTH) {
        return new Sample(program, expected);
      }
    }
  }

  private static String program(Shape shape, Forms forms, Random random) {
    CoreForms writer =
        forms == Forms.CORE
            ? new CoreForms(random)
            : new QueryForms(random, forms == Forms.LOOPS ? 3 : 0);
    String body = body(shape, writer, 1 + random.nextInt(3));
    boolean calls = body.contains("either(") || body.contains("sparse(");
    return (calls ? QueryForms.DEFINITIONS : "") + body;
  }

  private static String body(Shape shape, CoreForms writer, int depth) {
    Names inputs = new Names(List.of());
    for (Map.Entry<String, Type.Tuple> input : RandomData.SCHEMAS.entrySet()) {
      inputs = inputs.with(input.getKey(), Type.bag(input.getValue()));
    }
    String table = writer.oneOf("R", "R", "S", "U");
    Names row = inputs.with("r", RandomData.SCHEMAS.get(table));
    Type bag = Type.bag(writer.type(row, 1));
    String each = "for r in " + table + " union ";
    return switch (shape) {
      case FREE -> free(writer, inputs, depth);
      case LABEL_CAPTURES_NULL ->
          each
              + "{(k := r.k, c := for s in S union {(outer := r.k, v := %s)})}"
                  .formatted(
                      writer.value(
                          writer.type(row, 1),
                          row.with("s", RandomData.SCHEMAS.get("S")),
                          depth - 1));
      case EQUAL_PARENTS -> each + "{(k := r.k, c := " + writer.value(bag, row, depth) + ")}";
      case UNION_OF_INNER_BAGS ->
          "(%1$s{(k := r.k, c := %2$s)}) ++ (%1$s{(k := r.k, c := %3$s)})"
              .formatted(each, writer.value(bag, row, depth), writer.value(bag, row, depth - 1));
      case AGGREGATE_OF_EMPTY ->
          each
              + "let b := %s in {(k := r.k, n := count(b), total := sum(b), top := max(b))}"
                  .formatted(writer.comprehension(INT, row, depth));
      case COMPUTED_TWICE -> {
        Type.Tuple computed = Type.tuple(Type.field("k", INT), Type.field("c", bag));
        Names both = inputs.with("X", Type.bag(computed)).with("x", computed);
        yield ("X := %s{(k := r.k, c := %s)};\n"
                + "for x in X union {(c := x.c, n := count(for y in X union if y.k == x.k then y.c),"
                + " v := %s)}")
            .formatted(
                each,
                writer.value(bag, row, depth),
                writer.value(writer.type(both, 1), both, depth - 1));
      }
    };
  }

  private static String free(CoreForms writer, Names inputs, int depth) {
    Names names = inputs;
    StringBuilder text = new StringBuilder();
    for (int i = writer.random.nextInt(3); i > 0; i--) {
      Type type =
          writer.random.nextInt(4) == 0 ? writer.flatType() : Type.bag(writer.type(names, 2));
      text.append("X%d := %s;\n".formatted(i, writer.value(type, names, depth)));
      names = names.with("X" + i, type);
    }
    Type type = writer.type(names, 2);
    return text
        + writer.value(writer.random.nextInt(8) == 0 ? type : Type.bag(type), names, depth + 1);
  }
}
