package dev.nestedparquet.cli.question;

import dev.nestedparquet.cli.question.ScanSqlParser.ArithmeticContext;
import dev.nestedparquet.cli.question.ScanSqlParser.BetweenContext;
import dev.nestedparquet.cli.question.ScanSqlParser.BranchContext;
import dev.nestedparquet.cli.question.ScanSqlParser.CallContext;
import dev.nestedparquet.cli.question.ScanSqlParser.ChoiceContext;
import dev.nestedparquet.cli.question.ScanSqlParser.ColumnContext;
import dev.nestedparquet.cli.question.ScanSqlParser.ComparisonContext;
import dev.nestedparquet.cli.question.ScanSqlParser.ConstantContext;
import dev.nestedparquet.cli.question.ScanSqlParser.InContext;
import dev.nestedparquet.cli.question.ScanSqlParser.IsContext;
import dev.nestedparquet.cli.question.ScanSqlParser.LikeContext;
import dev.nestedparquet.cli.question.ScanSqlParser.LogicalContext;
import dev.nestedparquet.cli.question.ScanSqlParser.NotContext;
import dev.nestedparquet.cli.question.ScanSqlParser.NumberContext;
import dev.nestedparquet.cli.question.ScanSqlParser.ParenthesizedContext;
import dev.nestedparquet.cli.question.ScanSqlParser.QuotedContext;
import dev.nestedparquet.cli.question.ScanSqlParser.SignedContext;
import dev.nestedparquet.cli.question.ScanSqlParser.TestContext;
import dev.nestedparquet.cli.question.ScanSqlParser.TestedContext;
import dev.nestedparquet.cli.question.ScanSqlParser.ValueContext;
import dev.nestedparquet.cli.question.ScanSqlParser.WordContext;
import dev.nestedparquet.jointree.Term;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import java.util.List;
import java.util.Locale;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/**
 * Makes the term of an expression. Each part is checked as it is made, so a mistake has a place.
 */
final class TermBuilder extends ScanSqlBaseVisitor<Term> {
  private final RelationProbe relation;

  TermBuilder(RelationProbe relation) {
    this.relation = relation;
  }

  @Override
  public Term visitLogical(LogicalContext logical) {
    return infix(visit(logical.expression(0)), logical.operator, visit(logical.expression(1)));
  }

  @Override
  public Term visitNot(NotContext not) {
    return checked(not.start, visit(not.expression()).not());
  }

  @Override
  public Term visitTested(TestedContext tested) {
    Term value = visit(tested.value());
    return tested.test() == null ? value : test(value, tested.test());
  }

  private Term test(Term value, TestContext test) {
    if (test instanceof ComparisonContext comparison) {
      return infix(value, comparison.operator, visit(comparison.value()));
    } else if (test instanceof BetweenContext between) {
      Term within =
          value.atLeast(visit(between.value(0))).and(value.atMost(visit(between.value(1))));
      return checked(between.operator, negated(between.NOT(), within));
    } else if (test instanceof InContext in) {
      return checked(in.operator, negated(in.NOT(), among(value, in.value())));
    } else if (test instanceof LikeContext like) {
      String pattern = string(like.pattern);
      Term matches = like.LIKE() != null ? value.like(pattern) : value.likeIgnoringCase(pattern);
      return checked(like.operator, negated(like.NOT(), matches));
    }
    IsContext is = (IsContext) test;
    Term holds =
        is.NULL() != null
            ? value.isNull()
            : value.isNotNull().and(is.TRUE() != null ? value : value.not());
    return checked(is.operator, negated(is.NOT(), holds));
  }

  private Term among(Term value, List<ValueContext> candidates) {
    List<Term> terms = candidates.stream().map(this::visit).toList();
    return candidates.stream().allMatch(TermBuilder::isConstant)
        ? value.in(terms.toArray())
        : terms.stream().map(value::equalTo).reduce(Term::or).orElseThrow();
  }

  @Override
  public Term visitArithmetic(ArithmeticContext arithmetic) {
    String text = Mistakes.textOf(arithmetic);
    if (text.matches("\\d{4}-\\d\\d-\\d\\d")) {
      throw Mistakes.fault(
          arithmetic.start, "Write '%s' for a date, or put spaces around a minus.".formatted(text));
    }
    return infix(visit(arithmetic.value(0)), arithmetic.operator, visit(arithmetic.value(1)));
  }

  @Override
  public Term visitSigned(SignedContext signed) {
    String sign = signed.operator.getText();
    if (isConstant(signed)) {
      return SqlLiterals.number(signed.value().start, sign);
    }
    Term value = visit(signed.value());
    Term negative = checked(signed.operator, value.negate());
    return sign.equals("-") ? negative : value;
  }

  @Override
  public Term visitChoice(ChoiceContext choice) {
    Term result = choice.otherwise == null ? Term.nullValue() : visit(choice.otherwise);
    for (int i = choice.branch().size() - 1; i >= 0; i--) {
      BranchContext branch = choice.branch(i);
      Term when = visit(branch.expression(0));
      Term condition = choice.subject == null ? when : visit(choice.subject).equalTo(when);
      result = checked(branch.start, Term.when(condition, visit(branch.expression(1)), result));
    }
    return result;
  }

  @Override
  public Term visitCall(CallContext call) {
    if (SqlFunctions.AGGREGATES.containsKey(call.function.getText().toLowerCase(Locale.ROOT))) {
      throw Mistakes.fault(
          call.function,
          "An aggregate stands by itself in --aggregate; to filter by one, use npq sql.");
    }
    return checked(
        call.function,
        SqlFunctions.call(
            call.function, () -> call.expression().stream().map(this::visit).toList()));
  }

  @Override
  public Term visitColumn(ColumnContext column) {
    FieldPath path = FieldPath.of(SqlLiterals.name(column.name().start));
    for (ScanSqlParser.FieldContext field : column.field()) {
      path = path.child(SqlLiterals.name(field.start));
    }
    try {
      return relation.column(path);
    } catch (NestedParquetException refusal) {
      // A shell takes the quotes off a string, unless they stand within others.
      boolean mayBeString = column.getParent() instanceof TestContext && column.field().isEmpty();
      throw Mistakes.fault(
          column.start,
          refusal.getMessage() + (mayBeString ? " A string stands in single quotes." : ""));
    }
  }

  @Override
  public Term visitParenthesized(ParenthesizedContext parenthesized) {
    return visit(parenthesized.expression());
  }

  @Override
  public Term visitQuoted(QuotedContext quoted) {
    return quoted.type == null
        ? Term.value(string(quoted.text))
        : SqlLiterals.typed(quoted.type, quoted.text);
  }

  @Override
  public Term visitNumber(NumberContext number) {
    return SqlLiterals.number(number.start, "");
  }

  @Override
  public Term visitWord(WordContext word) {
    return word.NULL() != null ? Term.nullValue() : Term.value(word.TRUE() != null);
  }

  /**
   * Double quotes mark a string in Spark, and a name in other SQL. Where both fit, neither is
   * taken.
   */
  private String string(Token token) {
    String text = SqlLiterals.unquote(token);
    if (token.getType() == ScanSqlLexer.DOUBLE_QUOTED && isColumn(text)) {
      throw Mistakes.fault(
          token, "Write `%s` for the column, or '%s' for the string.".formatted(text, text));
    }
    return text;
  }

  private boolean isColumn(String text) {
    return relation.isColumn(FieldPath.of(text).toString()) || relation.isColumn(text);
  }

  private Term infix(Term left, Token operator, Term right) {
    return checked(operator, SqlFunctions.infix(left, operator, right));
  }

  private Term checked(Token place, Term term) {
    return Mistakes.at(place, () -> relation.check(term));
  }

  private static Term negated(@Nullable TerminalNode not, Term condition) {
    return not == null ? condition : condition.not();
  }

  /** Whether this is a literal, or a number with a sign. */
  private static boolean isConstant(ValueContext value) {
    return value instanceof ConstantContext
        || (value instanceof SignedContext signed
            && signed.value() instanceof ConstantContext constant
            && constant.literal() instanceof NumberContext);
  }
}
