package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowCounts;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Chooses the order in which some sources are joined, one after the other, from their sizes.
 *
 * <p>Only the rows of the inputs are known. So each equality is taken to refer to the key of its
 * smaller side, and any other condition to keep a fixed share of the rows. Where equalities form a
 * cycle, some of them refer to no key, and joining on those first could give far more rows than any
 * source has; so the given order stays. It also stays unless another is much cheaper.
 */
final class JoinCosts {
  private static final int MAX_SOURCES = 12;
  private static final double LEAST_GAIN = 1.5;

  private static final double KEPT_BY_EQUALITY = 0.1;
  private static final double KEPT_BY_OTHER = 1.0 / 3;

  /** A source of this many rows is likely to be broadcast. The result of a join is not. */
  private static final double SMALL_ROWS = 1e6;

  /** The cost of looking a row up in a broadcast table, where that of shuffling it is 1. */
  private static final double PROBE = 0.2;

  /** A source's estimated rows, and those of the input that it filters. */
  private record Size(double rows, double unfiltered) {}

  /** A condition on some sources, which are the bits of a mask, and the share that it keeps. */
  private record Restriction(int sources, double kept) {}

  private final List<Size> sizes;
  private final List<Restriction> ties = new ArrayList<>();
  private final List<Restriction> filters = new ArrayList<>();

  private JoinCosts(List<Size> sizes) {
    this.sizes = sizes;
  }

  /** Takes and gives an order in which each source has an equality with an earlier one. */
  static List<Plan> cheapest(List<Plan> given, List<RowTerm> conditions, RowCounts counts) {
    if (given.size() < 3 || given.size() > MAX_SOURCES) {
      return given;
    }
    List<Size> sizes = given.stream().flatMap(source -> size(source, counts).stream()).toList();
    JoinCosts costs = new JoinCosts(sizes);
    if (sizes.size() < given.size() || !costs.restrict(given, conditions)) {
      return given;
    }
    int[] best =
        IntStream.range(0, given.size())
            .mapToObj(costs::greedyFrom)
            .min(Comparator.comparingDouble(costs::cost))
            .orElseThrow();
    return costs.cost(best) * LEAST_GAIN <= costs.cost(IntStream.range(0, given.size()).toArray())
        ? Arrays.stream(best).mapToObj(given::get).toList()
        : given;
  }

  private static Optional<Size> size(Plan source, RowCounts counts) {
    if (source instanceof Plan.Scan || source instanceof Plan.Table) {
      OptionalDouble rows = counts.of(source);
      return rows.stream().map(n -> Math.max(1, n)).mapToObj(n -> new Size(n, n)).findFirst();
    } else if (source instanceof Plan.Filter filter) {
      double kept =
          filter.conditions().stream().mapToDouble(JoinCosts::kept).reduce(1, (a, b) -> a * b);
      return size(filter.input(), counts).map(size -> new Size(size.rows * kept, size.unfiltered));
    }
    boolean keepsRows =
        source instanceof Plan.Project
            || source instanceof Plan.Extend
            || source instanceof Plan.Lookup
            || source instanceof Plan.Small;
    return keepsRows ? size(source.inputs().get(0), counts) : Optional.empty();
  }

  private static double kept(RowTerm condition) {
    return RowTerms.isEquality(condition) ? KEPT_BY_EQUALITY : KEPT_BY_OTHER;
  }

  /**
   * Notes what the conditions keep. False unless equalities of values tie the sources as a tree.
   */
  private boolean restrict(List<Plan> sources, List<RowTerm> conditions) {
    for (RowTerm condition : conditions) {
      int[] read =
          IntStream.range(0, sources.size())
              .filter(
                  i -> !Collections.disjoint(RowTerms.columns(condition), sources.get(i).columns()))
              .toArray();
      int mask = Arrays.stream(read).map(i -> 1 << i).sum();
      if (read.length == 2
          && FlatPlans.equates(condition, sources.get(read[0]), sources.get(read[1]))) {
        if (!RowTerms.is(condition, Builtin.EQUAL)) {
          return false;
        }
        // Several equalities of two sources are one key of several columns.
        if (ties.stream().noneMatch(tie -> tie.sources == mask)) {
          double keys = Math.min(sizes.get(read[0]).unfiltered, sizes.get(read[1]).unfiltered);
          ties.add(new Restriction(mask, 1 / keys));
        }
      } else if (read.length > 1 && RowTerms.equatesColumns(condition)) {
        return false;
      } else if (read.length > 0) {
        filters.add(new Restriction(mask, kept(condition)));
      }
    }
    return ties.size() == sources.size() - 1;
  }

  private int[] greedyFrom(int first) {
    int[] order = new int[sizes.size()];
    order[0] = first;
    for (int step = 1, joined = 1 << first; step < order.length; joined |= 1 << order[step++]) {
      int before = joined;
      order[step] =
          ties.stream()
              .filter(tie -> Integer.bitCount(tie.sources & before) == 1)
              .map(tie -> Integer.numberOfTrailingZeros(tie.sources & ~before))
              .min(
                  Comparator.comparingDouble(next -> cost(before, next) + rows(before | 1 << next)))
              .orElseThrow();
    }
    return order;
  }

  private double cost(int[] order) {
    double total = 0;
    for (int step = 1, joined = 1 << order[0]; step < order.length; joined |= 1 << order[step++]) {
      total += cost(joined, order[step]);
    }
    return total;
  }

  /** The cost of joining one more source. Its result costs only as the input of the next. */
  private double cost(int joined, int next) {
    double left = rows(joined);
    double right = rows(1 << next);
    double inputs = left + right;
    if (isSmall(1 << next)) {
      inputs = Math.min(inputs, PROBE * left + right);
    }
    if (isSmall(joined)) {
      inputs = Math.min(inputs, left + PROBE * right);
    }
    return inputs;
  }

  private boolean isSmall(int sources) {
    return Integer.bitCount(sources) == 1
        && sizes.get(Integer.numberOfTrailingZeros(sources)).unfiltered <= SMALL_ROWS;
  }

  /** The rows of the join of some sources. */
  private double rows(int sources) {
    double rows = 1;
    for (int i = 0; i < sizes.size(); i++) {
      rows *= (sources & 1 << i) == 0 ? 1 : sizes.get(i).rows;
    }
    for (Restriction restriction : FlatPlans.concat(ties, filters)) {
      rows *= (restriction.sources & ~sources) == 0 ? restriction.kept : 1;
    }
    return rows;
  }
}
