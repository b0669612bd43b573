package dev.nestedparquet.nrc.internal.syntax;

import dev.nestedparquet.nrc.internal.syntax.Syntax.Name;
import dev.nestedparquet.nrc.internal.syntax.Syntax.Pattern;
import dev.nestedparquet.nrc.internal.syntax.Syntax.Qualifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Turns the parse tree into {@link Syntax}, and checks the rules that need no types. */
final class SyntaxBuilder extends NrcBaseVisitor<Syntax> {
  private static final Set<String> ASSOCIATIVE = Set.of("||", "&&", "++");
  private static final String ENGINE = "spark";

  Syntax.Script script(NrcParser.ProgramContext program) {
    List<Syntax.Statement> statements = new ArrayList<>();
    List<NrcParser.ItemContext> items = program.item();
    Syntax result = null;
    for (int i = 0; i < items.size(); i++) {
      if (items.get(i) instanceof NrcParser.DefinitionContext def) {
        List<Name> parameters = distinct("parameter", names(def.parameters));
        if (parameters.size() > ProgramParser.MAX_NESTING) {
          throw new Fault(
              at(def),
              "this def has more than the limit of " + ProgramParser.MAX_NESTING + " parameters");
        }
        statements.add(new Syntax.Statement(name(def.function), parameters, visit(def.query())));
      } else if (items.get(i) instanceof NrcParser.AssignmentContext assignment) {
        Name name = name(assignment.name());
        statements.add(new Syntax.Statement(name, null, visit(assignment.query())));
        result = name;
      } else if (i == items.size() - 1) {
        result = visit(items.get(i));
      } else {
        throw new Fault(
            at(items.get(i)), "expected NAME := before this query: only the last may lack a name");
      }
    }
    if (result == null) {
      throw new Fault(at(program), "expected a query or an assignment, but the program has none");
    }
    return new Syntax.Script(statements, result);
  }

  @Override
  public Syntax visitSelect(NrcParser.SelectContext select) {
    List<Syntax.From> sources = new ArrayList<>();
    for (int i = 0; i < select.source().size(); i++) {
      NrcParser.SourceContext source = select.source(i);
      sources.add(
          new Syntax.From(
              qualifiers(source.qualifiers()),
              optional(source.expr()),
              select.grouping(i) == null ? null : grouping(select.grouping(i))));
    }
    List<Syntax.SortKey> order = new ArrayList<>();
    for (NrcParser.SortKeyContext key : select.sortKey()) {
      order.add(new Syntax.SortKey(visit(key.expr()), key.descending != null));
    }
    if (select.limit() != null && order.isEmpty()) {
      throw new Fault(at(select.limit()), "expected 'order by' before 'limit'");
    }
    return new Syntax.Select(
        at(select),
        select.distinct != null,
        visit(select.head),
        sources,
        optional(select.having),
        order,
        limit(select.limit()));
  }

  private Syntax.Grouping grouping(NrcParser.GroupingContext grouping) {
    Pattern pattern = pattern(grouping.pattern());
    return new Syntax.Grouping(
        pattern, grouping.expr() == null ? spell(pattern) : visit(grouping.expr()));
  }

  private static Syntax spell(Pattern pattern) {
    if (pattern.name() != null) {
      return new Name(pattern.at(), pattern.name());
    } else if (pattern.parts().isEmpty()) {
      throw new Fault(pattern.at(), "expected a variable to group by; '_' needs := and a key");
    }
    return positional(pattern.at(), pattern.parts().stream().map(SyntaxBuilder::spell).toList());
  }

  private List<Qualifier> qualifiers(NrcParser.QualifiersContext qualifiers) {
    if (qualifiers.qualifier().size() > ProgramParser.MAX_NESTING) {
      throw ProgramParser.tooDeep(at(qualifiers.qualifier(ProgramParser.MAX_NESTING)));
    }
    List<Qualifier> built = new ArrayList<>();
    for (NrcParser.QualifierContext q : qualifiers.qualifier()) {
      built.add(
          q.binds == null
              ? generator(q.pattern(), q.name(), q.expr())
              : new Qualifier(pattern(q.pattern()), null, false, visit(q.expr())));
    }
    return built;
  }

  private Qualifier generator(
      NrcParser.PatternContext pattern,
      NrcParser.@Nullable NameContext position,
      NrcParser.ExprContext source) {
    List<Name> bound = new ArrayList<>();
    Pattern built = pattern(pattern, bound);
    Name index = position == null ? null : name(position);
    if (index != null) {
      bound.add(index);
    }
    distinct("variable", bound);
    return new Qualifier(built, index, true, visit(source));
  }

  private static Pattern pattern(NrcParser.PatternContext pattern) {
    List<Name> bound = new ArrayList<>();
    Pattern built = pattern(pattern, bound);
    distinct("variable", bound);
    return built;
  }

  private static Pattern pattern(NrcParser.PatternContext pattern, List<Name> bound) {
    if (pattern.name() != null) {
      Name name = name(pattern.name());
      bound.add(name);
      return new Pattern(name.at(), name.text(), List.of());
    }
    return new Pattern(
        at(pattern), null, pattern.pattern().stream().map(part -> pattern(part, bound)).toList());
  }

  @Override
  public Syntax visitFor(NrcParser.ForContext loop) {
    Qualifier generator = generator(loop.pattern(), loop.name(), loop.expr(0));
    return new Syntax.Binding(at(loop), generator, visit(loop.expr(1)));
  }

  @Override
  public Syntax visitLet(NrcParser.LetContext let) {
    Qualifier binding = new Qualifier(pattern(let.pattern()), null, false, visit(let.expr(0)));
    return new Syntax.Binding(at(let), binding, visit(let.expr(1)));
  }

  @Override
  public Syntax visitIf(NrcParser.IfContext choice) {
    return new Syntax.If(
        at(choice), visit(choice.expr(0)), visit(choice.expr(1)), optional(choice.expr(2)));
  }

  @Override
  public Syntax visitQuantifier(NrcParser.QuantifierContext q) {
    return new Syntax.Quantifier(
        at(q), q.every != null, qualifiers(q.qualifiers()), visit(q.expr()));
  }

  @Override
  public Syntax visitRepeat(NrcParser.RepeatContext loop) {
    if (loop.expr(2) == null && loop.limit() == null) {
      throw new Fault(at(loop), "expected 'while' or 'limit' after the step of this 'repeat'");
    }
    return new Syntax.Repeat(
        at(loop),
        pattern(loop.pattern()),
        visit(loop.expr(0)),
        visit(loop.expr(1)),
        optional(loop.expr(2)),
        limit(loop.limit()));
  }

  @Override
  public Syntax visitOr(NrcParser.OrContext chain) {
    return chain(chain.and(), chain.ops);
  }

  @Override
  public Syntax visitAnd(NrcParser.AndContext chain) {
    return chain(chain.not(), chain.ops);
  }

  @Override
  public Syntax visitComparison(NrcParser.ComparisonContext chain) {
    return chain(chain.bags(), chain.ops);
  }

  @Override
  public Syntax visitBags(NrcParser.BagsContext chain) {
    return chain(chain.sum(), chain.ops);
  }

  @Override
  public Syntax visitSum(NrcParser.SumContext chain) {
    return chain(chain.product(), chain.ops);
  }

  @Override
  public Syntax visitProduct(NrcParser.ProductContext chain) {
    return chain(chain.negation(), chain.ops);
  }

  /** Groups to the left; but a chain of an associative operator is halved, so it stays shallow. */
  private Syntax chain(List<? extends ParserRuleContext> operands, List<Token> operators) {
    if (!operators.isEmpty()
        && operators.stream().allMatch(operator -> ASSOCIATIVE.contains(operator.getText()))) {
      int middle = operators.size() / 2;
      return binary(
          operators.get(middle),
          chain(operands.subList(0, middle + 1), operators.subList(0, middle)),
          chain(
              operands.subList(middle + 1, operands.size()),
              operators.subList(middle + 1, operators.size())));
    }
    Syntax left = visit(operands.get(0));
    for (int i = 0; i < operators.size(); i++) {
      left = binary(operators.get(i), left, visit(operands.get(i + 1)));
    }
    return left;
  }

  private static Syntax binary(Token operator, Syntax left, Syntax right) {
    return new Syntax.Binary(Position.of(operator), operator.getText(), left, right);
  }

  @Override
  public Syntax visitNot(NrcParser.NotContext not) {
    return prefix(not.ops, visit(not.comparison()));
  }

  @Override
  public Syntax visitNegation(NrcParser.NegationContext negation) {
    List<Token> signs = negation.ops;
    Token first = negation.primary().getStart();
    boolean number = first.getType() == NrcLexer.INT || first.getType() == NrcLexer.REAL;
    if (number && !signs.isEmpty() && negation.suffix().isEmpty()) {
      // The sign belongs to the literal, since the smallest int has no positive counterpart.
      return prefix(signs.subList(1, signs.size()), Literals.negative(at(negation), first));
    }
    Syntax value = visit(negation.primary());
    for (NrcParser.SuffixContext suffix : negation.suffix()) {
      value = suffix(value, suffix);
    }
    return prefix(signs, value);
  }

  private Syntax suffix(Syntax value, NrcParser.SuffixContext suffix) {
    if (suffix.field() == null) {
      return new Syntax.Index(at(suffix), value, visit(suffix.expr()));
    } else if (suffix.arguments() == null) {
      return new Syntax.Field(value, name(suffix.field()));
    } else if (value instanceof Name prefix && prefix.text().equals(ENGINE)) {
      return new Syntax.EngineCall(call(name(suffix.field()), suffix.arguments()));
    }
    throw new Fault(
        at(suffix.arguments()),
        "a field cannot be called; write f(x) for a function, or spark.f(x) for one of Spark's");
  }

  private static Syntax prefix(List<Token> operators, Syntax operand) {
    Syntax result = operand;
    for (int i = operators.size() - 1; i >= 0; i--) {
      Token operator = operators.get(i);
      result = new Syntax.Unary(Position.of(operator), operator.getText(), result);
    }
    return result;
  }

  @Override
  public Syntax visitLiteral(NrcParser.LiteralContext literal) {
    return Literals.literal(literal.getStart());
  }

  @Override
  public Syntax visitTypedLiteral(NrcParser.TypedLiteralContext literal) {
    return Literals.typed(literal.getStart(), literal.getStop());
  }

  @Override
  public Syntax visitSumBy(NrcParser.SumByContext sum) {
    if (sum.values == null) {
      // The grammar lets this through, or it would read as an index into a list named sumBy.
      throw new Fault(Position.of(sum.close), "expected ';' or ',', but found ']'");
    }
    List<Name> keys = sum.keys == null ? List.of() : names(sum.keys.field());
    List<Name> values = names(sum.values.field());
    List<Name> all = new ArrayList<>(keys);
    all.addAll(values);
    distinct("field", all);
    return new Syntax.SumBy(at(sum), keys, values, visit(sum.query()));
  }

  @Override
  public Syntax visitGroupBy(NrcParser.GroupByContext group) {
    return new Syntax.GroupBy(
        at(group), distinct("field", names(group.fields().field())), visit(group.query()));
  }

  @Override
  public Syntax visitNameOrCall(NrcParser.NameOrCallContext call) {
    Name name = name(call.name());
    return call.arguments() == null ? name : call(name, call.arguments());
  }

  private Syntax.Call call(Name function, NrcParser.ArgumentsContext arguments) {
    return new Syntax.Call(
        function,
        arguments.select() == null ? each(arguments.expr()) : List.of(visit(arguments.select())));
  }

  @Override
  public Syntax visitNamedTuple(NrcParser.NamedTupleContext tuple) {
    return new Syntax.Tuple(at(tuple), distinct("field", names(tuple.field())), each(tuple.expr()));
  }

  @Override
  public Syntax visitParentheses(NrcParser.ParenthesesContext parentheses) {
    if (parentheses.select() != null) {
      return visit(parentheses.select());
    }
    List<Syntax> values = each(parentheses.expr());
    return values.size() == 1 ? values.get(0) : positional(at(parentheses), values);
  }

  @Override
  public Syntax visitBag(NrcParser.BagContext bag) {
    return new Syntax.Bag(at(bag), each(bag.expr()), false);
  }

  @Override
  public Syntax visitList(NrcParser.ListContext list) {
    return new Syntax.Bag(at(list), each(list.expr()), true);
  }

  private static Syntax positional(Position at, List<Syntax> values) {
    List<Name> names = new ArrayList<>();
    for (int i = 1; i <= values.size(); i++) {
      names.add(new Name(at, "_" + i));
    }
    return new Syntax.Tuple(at, names, values);
  }

  private List<Syntax> each(List<NrcParser.ExprContext> exprs) {
    List<Syntax> built = new ArrayList<>();
    for (NrcParser.ExprContext expr : exprs) {
      built.add(visit(expr));
    }
    return built;
  }

  private @Nullable Syntax optional(NrcParser.@Nullable ExprContext expr) {
    return expr == null ? null : visit(expr);
  }

  private @Nullable Syntax limit(NrcParser.@Nullable LimitContext limit) {
    return limit == null ? null : visit(limit.expr());
  }

  private static List<Name> distinct(String kind, List<Name> names) {
    Set<String> seen = new HashSet<>();
    for (Name name : names) {
      if (!seen.add(name.text())) {
        throw new Fault(
            name.at(),
            "expected a new %s name, but '%s' is a duplicate".formatted(kind, name.text()));
      }
    }
    return names;
  }

  private static List<Name> names(List<? extends ParserRuleContext> names) {
    return names.stream().map(SyntaxBuilder::name).toList();
  }

  private static Name name(ParserRuleContext name) {
    String text = name.getText();
    return new Name(
        at(name),
        text.startsWith("`") ? text.substring(1, text.length() - 1).replace("``", "`") : text);
  }

  private static Position at(ParserRuleContext context) {
    return Position.of(context.getStart());
  }
}
