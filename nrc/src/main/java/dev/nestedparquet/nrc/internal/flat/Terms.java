package dev.nestedparquet.nrc.internal.flat;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Builds and inspects terms. */
public final class Terms {
  public static final Term TRUE = new Term.Literal(true, Type.Primitive.BOOL);
  public static final Term FALSE = new Term.Literal(false, Type.Primitive.BOOL);

  private static final int LONG_DIGITS = 19;

  private Terms() {}

  public static Term integer(long value) {
    return new Term.Literal(value, Type.Primitive.INT);
  }

  public static Term nullOf(Type type) {
    return new Term.Literal(null, type);
  }

  public static Term special(Term.Form form, Type type, Term... arguments) {
    return new Term.Special(form, List.of(arguments), type);
  }

  public static Term test(Builtin function, Term... arguments) {
    return new Term.Call(function, List.of(arguments), Type.Primitive.BOOL);
  }

  public static Term and(Term left, Term right) {
    if (left.equals(TRUE) || right.equals(FALSE)) {
      return right;
    }
    return right.equals(TRUE) || left.equals(FALSE) ? left : test(Builtin.AND, left, right);
  }

  public static Term not(Term term) {
    if (term.equals(TRUE) || term.equals(FALSE)) {
      return term.equals(TRUE) ? FALSE : TRUE;
    }
    return is(term, Builtin.NOT) ? term.arguments().get(0) : test(Builtin.NOT, term);
  }

  public static Term notNull(Term term) {
    return not(test(Builtin.IS_NULL, term));
  }

  /** The condition, with false in place of null. */
  public static Term isTrue(Term term) {
    if (term instanceof Term.Literal) {
      return term.equals(TRUE) ? TRUE : FALSE;
    }
    Term positive = is(term, Builtin.NOT) ? term.arguments().get(0) : term;
    return is(positive, Builtin.IS_NULL) ? term : coalesce(term, FALSE);
  }

  public static Term coalesce(Term value, Term otherwise) {
    return new Term.Call(Builtin.COALESCE, List.of(value, otherwise), value.type());
  }

  public static Term choose(Term condition, Term then, Term otherwise) {
    if (condition instanceof Term.Literal || then.equals(otherwise)) {
      return condition.equals(TRUE) ? then : otherwise;
    }
    return special(Term.Form.IF, then.type(), condition, then, otherwise);
  }

  /** The term where the condition is true, and null elsewhere. */
  public static Term when(Term condition, Term term) {
    return choose(condition, term, nullOf(term.type()));
  }

  public static Term field(Term struct, int index) {
    Type type = ((Type.Tuple) struct.type()).fields().get(index).type();
    return special(Term.Form.FIELD, type, struct, integer(index));
  }

  /** The conditions under which two labels match. */
  public static List<Term> same(List<? extends Term> left, List<? extends Term> right) {
    List<Term> conditions = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      conditions.add(special(Term.Form.SAME, Type.Primitive.BOOL, left.get(i), right.get(i)));
    }
    return conditions;
  }

  public static boolean is(Term term, Builtin function) {
    return term instanceof Term.Call call && call.function() == function;
  }

  public static boolean is(Term term, Term.Form form) {
    return term instanceof Term.Special special && special.form() == form;
  }

  public static boolean isEquality(Term term) {
    return is(term, Builtin.EQUAL) || is(term, Term.Form.SAME);
  }

  /** Conditions, in order, that are all true exactly where this one is. */
  public static List<Term> conjuncts(Term condition) {
    if (is(condition, Builtin.AND)) {
      return condition.arguments().stream().flatMap(part -> conjuncts(part).stream()).toList();
    }
    if (is(condition, Builtin.COALESCE)
        && condition.arguments().size() == 2
        && condition.arguments().get(1).equals(FALSE)) {
      return conjuncts(condition.arguments().get(0));
    }
    return condition.equals(TRUE) ? List.of() : List.of(condition);
  }

  public static Set<Column> columns(Term term) {
    return columns(List.of(term));
  }

  public static Set<Column> columns(Collection<? extends Term> terms) {
    Set<Column> columns = new LinkedHashSet<>();
    terms.forEach(term -> addColumns(term, columns));
    return columns;
  }

  private static void addColumns(Term term, Set<Column> columns) {
    if (term instanceof Column column) {
      columns.add(column);
    }
    term.arguments().forEach(argument -> addColumns(argument, columns));
  }

  public static Term substitute(Term term, Map<Column, ? extends Term> values) {
    if (term instanceof Column column) {
      Term value = values.get(column);
      return value == null ? term : value;
    }
    return term.with(term.arguments().stream().map(part -> substitute(part, values)).toList());
  }

  public static int size(Term term) {
    return 1 + term.arguments().stream().mapToInt(Terms::size).sum();
  }

  /**
   * Whether computing the term may fail the query. Such a term must see only the rows that the
   * program gives it; any other may be moved, and computed for more rows.
   */
  public static boolean canFail(Term term) {
    if (term instanceof Term.UserCall || is(term, Term.Form.FAIL)) {
      return true;
    }
    if (is(term, Term.Form.TRY)) {
      return false;
    }
    return (term instanceof Term.Call call && callCanFail(call))
        || (is(term, Term.Form.CAST) && castCanFail(term.arguments().get(0).type(), term.type()))
        || term.arguments().stream().anyMatch(Terms::canFail);
  }

  private static boolean callCanFail(Term.Call call) {
    return switch (call.function()) {
      case ADD, SUBTRACT, MULTIPLY, NEGATE, ABS -> canOverflow(call.type());
      // A pattern can fail only by a stray escape.
      case LIKE ->
          !(call.arguments().get(1) instanceof Term.Literal pattern)
              || String.valueOf(pattern.value()).contains("\\");
      case FLOOR, CEIL -> true;
      default -> false;
    };
  }

  private static boolean castCanFail(Type from, Type to) {
    if (to instanceof Type.Decimal wide) {
      int digits = wide.precision() - wide.scale();
      return from instanceof Type.Decimal narrow
          ? digits < narrow.precision() - narrow.scale() || wide.scale() < narrow.scale()
          : from != Type.Primitive.INT || digits < LONG_DIGITS;
    }
    return to != Type.Primitive.STRING
        && (to != Type.Primitive.REAL || from == Type.Primitive.STRING);
  }

  /** Decimal results grow to hold any value, until they reach the greatest precision. */
  static boolean canOverflow(Type result) {
    return result == Type.Primitive.INT
        || (result instanceof Type.Decimal decimal
            && decimal.precision() == Type.Decimal.MAX_PRECISION);
  }
}
