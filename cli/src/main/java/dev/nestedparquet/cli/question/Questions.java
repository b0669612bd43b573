package dev.nestedparquet.cli.question;

import dev.nestedparquet.cli.question.ScanSqlParser.AggregateCallContext;
import dev.nestedparquet.cli.question.ScanSqlParser.AggregateContext;
import dev.nestedparquet.cli.question.ScanSqlParser.ExpressionContext;
import dev.nestedparquet.jointree.Aggregate;
import dev.nestedparquet.jointree.Query;
import dev.nestedparquet.jointree.Term;
import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.schema.FieldPath;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;

/**
 * Reads conditions and aggregates, and checks their names and types against a relation. A mistake
 * is a {@link ProgramException} that shows its place.
 */
public final class Questions {

  private final Query relation;
  private final RelationProbe probe;
  private final TermBuilder terms;

  /** The relation must neither select nor group. */
  public Questions(Query relation) {
    relation.explain(); // Its own faults are none of a question's.
    this.relation = relation;
    this.probe = new RelationProbe(relation);
    this.terms = new TermBuilder(probe);
  }

  /** Refuses a column to group by that the relation lacks, or that lies in a list. */
  public void checkKey(String path) {
    probe.column(FieldPath.parse(path));
  }

  public Term condition(String option, String text) {
    return parse(option, text, parser -> condition(parser.condition().expression()));
  }

  /** Comma-separated aggregates. One without an alias is named by its text. */
  public List<Aggregate> aggregates(String option, String text) {
    return parse(
        option,
        text,
        parser -> parser.aggregates().aggregate().stream().map(this::aggregate).toList());
  }

  private Term condition(ExpressionContext expression) {
    Term condition = terms.visit(expression);
    Mistakes.at(expression.start, () -> relation.where(condition).explain());
    return condition;
  }

  private Aggregate aggregate(AggregateContext named) {
    AggregateCallContext call = named.aggregateCall();
    String function = call.function.getText().toLowerCase(Locale.ROOT);
    Function<Term, Aggregate> factory = SqlFunctions.AGGREGATES.get(function);
    if (factory == null) {
      throw Mistakes.unknown("aggregate", call.function, SqlFunctions.AGGREGATES.keySet());
    } else if (call.expression() == null && !function.equals("count")) {
      throw Mistakes.fault(call.function, "Only count takes *. Name a column.");
    }
    Aggregate aggregate =
        call.expression() == null
            ? Aggregate.count()
            : factory.apply(terms.visit(call.expression()));
    Mistakes.at(call.function, () -> relation.aggregate(aggregate).explain());
    return aggregate.as(
        named.alias == null ? Mistakes.textOf(call) : SqlLiterals.name(named.alias.start));
  }

  private static <T> T parse(String option, String text, Function<ScanSqlParser, T> reader) {
    ProgramText source = new ProgramText(option, text);
    ScanSqlLexer lexer = new ScanSqlLexer(CharStreams.fromString(source.text()));
    ScanSqlParser parser = new ScanSqlParser(new CommonTokenStream(lexer));
    parser.removeErrorListeners();
    parser.addErrorListener(new ScanSqlErrors());
    try {
      return reader.apply(parser);
    } catch (Fault fault) {
      throw fault.in(source);
    } catch (StackOverflowError tooDeep) {
      throw new ProgramException(option + " nests too deeply. For many alternatives, use IN.");
    }
  }
}
