package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.function.LookupTable;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.ReadOptions;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.exec.BatchCollectBuffersExec;
import dev.nestedparquet.spark.internal.exec.BatchFilterExec;
import dev.nestedparquet.spark.internal.exec.BatchUnnestExec;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;

/**
 * Takes over Spark's operators above a scan, one by one from the bottom. Where a method returns
 * false, its operator stays Spark's.
 *
 * <p>A projection is not computed where it stands. Its expressions are written out wherever they
 * are used, so a value is computed only for the rows that reach that use, as in Spark's generated
 * code.
 */
final class BatchPipeline {
  /** Writing out a value that is used many times may grow a projection by this many nodes. */
  private static final int MAX_GROWTH = 1000;

  /**
   * Each function without a kernel is a generated class, where Spark has one for a whole operator.
   * Spark keeps the last hundred classes, so with many more each task would compile them all anew.
   */
  private static final int MAX_SPARK_FUNCTIONS = 48;

  private final BatchInput input;

  /** What each attribute of the last operator is, in terms of the input's columns. */
  private Map<ExprId, Expression> definitions = new LinkedHashMap<>();

  /**
   * The attributes that Spark would compute for every row, because it interprets their projection.
   */
  private final Set<ExprId> eager = new HashSet<>();

  BatchPipeline(ScanDraft scan, List<Attribute> output) {
    input = new BatchInput(scan);
    output.forEach(column -> definitions.put(column.exprId(), column));
  }

  BatchPipeline(SparkPlan batches) {
    input = new BatchInput(batches);
    Scala.list(batches.output()).forEach(column -> definitions.put(column.exprId(), column));
  }

  boolean project(List<NamedExpression> columns, RowConsumer consumer) {
    List<Expression> given =
        columns.stream()
            .map(column -> column instanceof Alias alias ? alias.child() : (Expression) column)
            .toList();
    boolean interpreted = given.stream().anyMatch(Catalyst::isInterpreted);
    boolean callsUser = given.stream().anyMatch(Catalyst::callsUserFunction);
    if (!given.stream().map(Catalyst::withoutFileName).allMatch(TermTranslator::supports)
        || (callsUser && (consumer.stopsEarly() || (consumer.skipsValues() && !interpreted)))
        || size(given, this::sizeWrittenOut)
            > size(given, leaf -> 1) + size(definitions.values(), leaf -> 1) + MAX_GROWTH) {
      return false;
    }
    List<Expression> values = given.stream().map(this::writeOut).toList();
    if (compilesTooMuch(values)) {
      return false;
    }
    Map<ExprId, Expression> projected = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      ExprId id = columns.get(i).exprId();
      projected.put(id, values.get(i));
      if (interpreted
          || (given.get(i) instanceof Attribute renamed && eager.contains(renamed.exprId()))) {
        eager.add(id);
      }
    }
    definitions = projected;
    if (callsUser) {
      compute(List.of(), List.of(), id -> true);
    }
    return true;
  }

  /** Takes conditions in the order that Spark tests them. */
  boolean filter(List<Expression> conjuncts, RowConsumer consumer) {
    ScanDraft scan = input.draft();
    if (scan != null && !scan.pushes(ReadOptions.Pushdown.FILTERS)) {
      return false;
    }
    List<Expression> conditions =
        conjuncts.stream().takeWhile(TermTranslator::supports).map(this::writeOut).toList();
    if (conditions.size() < conjuncts.size()
        || (consumer.stopsEarly() && conditions.stream().anyMatch(input::canFail))) {
      // Spark tests them all again, but these let the scan skip pages.
      if (scan != null) {
        conditions.stream()
            .filter(condition -> !input.canFail(condition))
            .forEach(scan.filters()::add);
      }
      return false;
    }
    List<Expression> above = new ArrayList<>();
    for (Expression condition : conditions) {
      boolean inScan = input.fitsScan(condition) && (above.isEmpty() || !input.canFail(condition));
      (scan != null && inScan ? scan.filters() : above).add(condition);
    }
    if (!above.isEmpty()) {
      input.closeScan(Stream.concat(above.stream(), definitions.values().stream()).toList());
      input.set(new BatchFilterExec(Scala.seq(above), input.plan()));
    }
    return true;
  }

  /** Takes a generator, and the attributes from below that it passes on. */
  boolean generate(Generation given, List<Attribute> passed, RowConsumer consumer) {
    if (!TermTranslator.supports(given.list())) {
      return false;
    }
    Generation generation = given.on(writeOut(given.list()));
    if (consumer.stopsEarly() && input.canFail(generation.list())) {
      return false;
    }
    retain(passed);
    // What Spark computes once for a parent is not to be computed again for each child.
    Predicate<ExprId> once =
        id ->
            eager.contains(id)
                && Catalyst.isInterpreted(definition(id))
                && !(consumer.stopsEarly() && input.canFail(definition(id)));
    Attribute element = generation.newElement();
    Attribute position = generation.newPosition();
    ScanDraft scan = input.draft();
    if (scan == null
        || definitions.keySet().stream().anyMatch(once)
        || !scan.join(generation, element, position)) {
      dropImpliedFilters(generation, once);
      compute(
          List.of(generation.list()),
          List.of(Catalyst.attribute("list", generation.list().dataType(), true)),
          once);
      input.set(new BatchUnnestExec(generation.kind(), element, position, input.plan()));
    }
    definitions.putAll(generation.definitions(element, position));
    return true;
  }

  /** Such a filter would build the list twice. It must stay if it may guard something else. */
  private void dropImpliedFilters(Generation generation, Predicate<ExprId> computed) {
    ScanDraft scan = input.draft();
    if (scan != null
        && !input.canFail(generation.list())
        && scan.filters().stream()
            .filter(filter -> !generation.implies(filter))
            .noneMatch(input::canFail)
        && definitions.keySet().stream()
            .filter(computed)
            .map(this::definition)
            .noneMatch(input::canFail)) {
      scan.filters().removeIf(generation::implies);
    }
  }

  /** Whether a join may be taken that evaluates these supported expressions for each row. */
  boolean admitsJoin(List<Expression> evaluated, RowConsumer consumer) {
    ScanDraft scan = input.draft();

    return (scan == null || scan.pushes(ReadOptions.Pushdown.FILTERS))
        && !compilesTooMuch(evaluated.stream().map(this::writeOut).toList())
        && !(consumer.stopsEarly() && evaluated.stream().anyMatch(this::canFail));
  }

  /** Takes a supported expression, which may also read attributes that are yet to be added. */
  boolean canFail(Expression expression) {
    return TermTranslator.overInputs(writeOut(expression)).canFail();
  }

  /** Adds an attribute for what each row's keys find in a table. */
  void lookUp(LookupTable table, List<Expression> keys, Attribute found) {
    input.lookUp(table, keys.stream().map(this::writeOut).toList(), found, definitions.values());
    definitions.put(found.exprId(), found);
  }

  /** Adds an attribute with a supported value. */
  void define(Attribute attribute, Expression value) {
    definitions.put(attribute.exprId(), writeOut(value));
  }

  /** Forgets all attributes but these, so that no further operator carries them along. */
  void retain(List<Attribute> attributes) {
    definitions
        .keySet()
        .retainAll(attributes.stream().map(Attribute::exprId).collect(Collectors.toSet()));
  }

  /** Whether no operator is above the scan yet. */
  boolean isScan() {
    return input.draft() != null;
  }

  boolean aggregate(PartialAggregate aggregate) {
    ScanDraft scan = input.draft();
    if (scan != null && !scan.pushes(ReadOptions.Pushdown.AGGREGATES)) {
      return false;
    }
    List<Expression> values = aggregate.values().stream().map(this::writeOut).toList();
    if (compilesTooMuch(values)
        || aggregate.lazyValues().stream().map(this::writeOut).anyMatch(input::canFail)) {
      return false;
    }
    input.aggregate(aggregate.grouping(), values, aggregate.output());
    if (!aggregate.buffers().equals(aggregate.output())) {
      input.set(new BatchCollectBuffersExec(Scala.seq(aggregate.buffers()), input.plan()));
    }
    definitions = new LinkedHashMap<>(aggregate.results());
    return true;
  }

  /** The plan that gives these attributes, which are those of the last operator. */
  SparkPlan finish(List<Attribute> output, RowConsumer consumer) {
    Predicate<ExprId> ahead =
        id ->
            !(consumer.stopsEarly() || (consumer.skipsValues() && !eager.contains(id)))
                || !input.canFail(definition(id));
    if (output.stream().map(Attribute::exprId).allMatch(ahead)) {
      input.select(
          output.stream().map(column -> definition(column.exprId())).toList(),
          output,
          consumer.limit());
      return input.plan();
    }
    compute(List.of(), List.of(), ahead);
    List<NamedExpression> columns = new ArrayList<>();
    output.forEach(column -> columns.add(Catalyst.as(definition(column.exprId()), column)));
    return new ProjectExec(Scala.seq(columns), input.plan());
  }

  /**
   * Makes columns of some first values and of the chosen definitions, and passes on what the other
   * definitions read.
   */
  private void compute(
      List<Expression> first, List<Attribute> firstOutput, Predicate<ExprId> chosen) {
    List<Expression> values = new ArrayList<>(first);
    List<Attribute> output = new ArrayList<>(firstOutput);
    List<Expression> deferred = new ArrayList<>();
    for (Map.Entry<ExprId, Expression> definition : definitions.entrySet()) {
      Expression value = definition.getValue();
      if (value instanceof Attribute || !chosen.test(definition.getKey())) {
        deferred.add(value);
      } else {
        Attribute column = Catalyst.attribute("value", value.dataType(), value.nullable());
        values.add(value);
        output.add(column);
        definition.setValue(column);
      }
    }
    List<Attribute> passed = BatchInput.attributesOf(deferred);
    values.addAll(passed);
    output.addAll(passed);
    input.select(values, output, ScanPlan.NO_LIMIT);
  }

  private static boolean compilesTooMuch(List<Expression> values) {
    return TermTranslator.countSparkFunctions(values) > MAX_SPARK_FUNCTIONS;
  }

  private Expression definition(ExprId id) {
    return Objects.requireNonNull(definitions.get(id));
  }

  private Expression writeOut(Expression expression) {
    return Catalyst.substitute(expression, definitions);
  }

  private long sizeWrittenOut(Expression leaf) {
    return leaf instanceof Attribute column
        ? size(List.of(definition(column.exprId())), unused -> 1)
        : 1;
  }

  private static long size(
      Collection<Expression> expressions, java.util.function.ToLongFunction<Expression> ofLeaf) {
    return expressions.stream()
        .mapToLong(
            part ->
                part.children().isEmpty()
                    ? ofLeaf.applyAsLong(part)
                    : 1 + size(Scala.list(part.children()), ofLeaf))
        .sum();
  }
}
