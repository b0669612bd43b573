package dev.nestedparquet.nrc.internal.flat;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Fallibility;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds and inspects terms. */
public final class RowTerms {
  public static final RowTerm TRUE = new RowTerm.Literal(true, Type.Primitive.BOOL);
  public static final RowTerm FALSE = new RowTerm.Literal(false, Type.Primitive.BOOL);

  private RowTerms() {}

  public static RowTerm integer(long value) {
    return new RowTerm.Literal(value, Type.Primitive.INT);
  }

  public static RowTerm nullOf(Type type) {
    return new RowTerm.Literal(null, type);
  }

  public static RowTerm special(RowTerm.Form form, Type type, RowTerm... arguments) {
    return new RowTerm.Special(form, List.of(arguments), type);
  }

  public static RowTerm test(Builtin function, RowTerm... arguments) {
    return new RowTerm.Call(function, List.of(arguments), Type.Primitive.BOOL);
  }

  public static RowTerm and(RowTerm left, RowTerm right) {
    if (left.equals(TRUE) || right.equals(FALSE)) {
      return right;
    }
    return right.equals(TRUE) || left.equals(FALSE) ? left : test(Builtin.AND, left, right);
  }

  public static RowTerm not(RowTerm term) {
    if (term.equals(TRUE) || term.equals(FALSE)) {
      return term.equals(TRUE) ? FALSE : TRUE;
    }
    return is(term, Builtin.NOT) ? term.arguments().get(0) : test(Builtin.NOT, term);
  }

  public static RowTerm notNull(RowTerm term) {
    return not(test(Builtin.IS_NULL, term));
  }

  /** The condition, with false in place of null. */
  public static RowTerm isTrue(RowTerm term) {
    if (term instanceof RowTerm.Literal) {
      return term.equals(TRUE) ? TRUE : FALSE;
    }
    RowTerm positive = is(term, Builtin.NOT) ? term.arguments().get(0) : term;
    return is(positive, Builtin.IS_NULL) ? term : coalesce(term, FALSE);
  }

  public static RowTerm coalesce(RowTerm value, RowTerm otherwise) {
    return new RowTerm.Call(Builtin.COALESCE, List.of(value, otherwise), value.type());
  }

  public static RowTerm choose(RowTerm condition, RowTerm then, RowTerm otherwise) {
    if (condition instanceof RowTerm.Literal || then.equals(otherwise)) {
      return condition.equals(TRUE) ? then : otherwise;
    }
    return special(RowTerm.Form.IF, then.type(), condition, then, otherwise);
  }

  /** The term where the condition is true, and null elsewhere. */
  public static RowTerm when(RowTerm condition, RowTerm term) {
    return choose(condition, term, nullOf(term.type()));
  }

  public static RowTerm field(RowTerm struct, int index) {
    Type type = ((Type.Tuple) struct.type()).fields().get(index).type();
    return special(RowTerm.Form.FIELD, type, struct, integer(index));
  }

  /** The conditions under which two labels match. */
  public static List<RowTerm> same(List<? extends RowTerm> left, List<? extends RowTerm> right) {
    List<RowTerm> conditions = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      conditions.add(special(RowTerm.Form.SAME, Type.Primitive.BOOL, left.get(i), right.get(i)));
    }
    return conditions;
  }

  public static boolean is(RowTerm term, Builtin function) {
    return term instanceof RowTerm.Call call && call.function() == function;
  }

  public static boolean is(RowTerm term, RowTerm.Form form) {
    return term instanceof RowTerm.Special special && special.form() == form;
  }

  public static boolean isEquality(RowTerm term) {
    return is(term, Builtin.EQUAL) || is(term, RowTerm.Form.SAME);
  }

  /** Whether the term is an equality in which neither side is a constant. */
  public static boolean equatesColumns(RowTerm term) {
    return isEquality(term) && term.arguments().stream().noneMatch(side -> columns(side).isEmpty());
  }

  /** Conditions, in order, that are all true exactly where this one is. */
  public static List<RowTerm> conjuncts(RowTerm condition) {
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

  public static Set<Column> columns(RowTerm term) {
    return columns(List.of(term));
  }

  public static Set<Column> columns(Collection<? extends RowTerm> terms) {
    Set<Column> columns = new LinkedHashSet<>();
    terms.forEach(term -> addColumns(term, columns));
    return columns;
  }

  private static void addColumns(RowTerm term, Set<Column> columns) {
    if (term instanceof Column column) {
      columns.add(column);
    }
    term.arguments().forEach(argument -> addColumns(argument, columns));
  }

  public static RowTerm substitute(RowTerm term, Map<Column, ? extends RowTerm> values) {
    if (term instanceof Column column) {
      RowTerm value = values.get(column);
      return value == null ? term : value;
    }
    return term.with(term.arguments().stream().map(part -> substitute(part, values)).toList());
  }

  public static int size(RowTerm term) {
    return 1 + term.arguments().stream().mapToInt(RowTerms::size).sum();
  }

  /**
   * Whether computing the term may fail the query. Such a term must see only the rows that the
   * program gives it; any other may be moved, and computed for more rows.
   */
  public static boolean canFail(RowTerm term) {
    if (term instanceof RowTerm.UserCall
        || term instanceof RowTerm.EngineCall
        || is(term, RowTerm.Form.FAIL)) {
      return true;
    }
    if (is(term, RowTerm.Form.TRY)) {
      return false;
    }
    return (term instanceof RowTerm.Call call && callCanFail(call))
        || (is(term, RowTerm.Form.CAST)
            && Fallibility.castMayFail(term.arguments().get(0).type(), term.type()))
        || term.arguments().stream().anyMatch(RowTerms::canFail);
  }

  private static boolean callCanFail(RowTerm.Call call) {
    // A pattern can fail only by a stray escape, and a literal shows whether it has one.
    if (is(call, Builtin.LIKE) && call.arguments().get(1) instanceof RowTerm.Literal pattern) {
      return String.valueOf(pattern.value()).contains("\\");
    }
    List<@Nullable Object> constants = new ArrayList<>();
    for (RowTerm argument : call.arguments()) {
      constants.add(argument instanceof RowTerm.Literal literal ? literal.value() : null);
    }
    return Fallibility.mayFail(call.function(), call.type(), constants);
  }
}
