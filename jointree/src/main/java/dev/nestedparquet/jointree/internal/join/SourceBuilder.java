package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.JoinTree;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.NodeScan;
import dev.nestedparquet.scan.internal.RowGroupReader;
import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongPredicate;

/** Turns a join tree into the sources that run it over one row group. */
final class SourceBuilder {
  private final RowGroupReader rowGroup;
  private final FileBinding file;
  private final List<Leaf> readLeaves;
  private final ColumnBinder columns;
  private final ScanSettings settings;
  private final RecordRanges ranges;
  private final List<ChainSource> chains = new ArrayList<>();
  private final List<ProductSource> products = new ArrayList<>();

  SourceBuilder(
      RowGroupReader rowGroup,
      FileBinding file,
      List<Leaf> readLeaves,
      ColumnBinder columns,
      ScanSettings settings,
      RecordRanges ranges) {
    this.rowGroup = rowGroup;
    this.file = file;
    this.readLeaves = readLeaves;
    this.columns = columns;
    this.settings = settings;
    this.ranges = ranges;
  }

  RowSource build(JoinTree tree) {
    if (tree instanceof JoinTree.Product product) {
      RowSource left = build(product.left());
      RowSource right = build(product.right());
      ProductSource joined =
          new ProductSource(
              product, left, right, file.existing(product.common()), settings.batchSize());
      products.add(joined);
      return filter(joined, product.filters());
    }
    JoinTree.Chain chain = (JoinTree.Chain) tree;
    ChainSource source = chainSource(chain.node());
    chains.add(source);
    // The other chains meet the first in the products, which lie below all filters that can fail.
    Optional<LongPredicate> deleted = chains.size() == 1 ? file.deleted() : Optional.empty();
    return filterChain(source, chain.node(), chain.filters(), deleted);
  }

  /** Limits what was built to a part of the row group. Bind all columns first. */
  void start(Part part, boolean wholeRecords) {
    if (!part.equals(Part.ALL)) {
      if (wholeRecords) {
        chains.forEach(chain -> chain.restrictToRecords(part));
      } else {
        // The other chains follow the first through the products.
        chains.get(0).restrictToRows(part);
      }
    }
    products.forEach(ProductSource::start);
  }

  /** The rows of a chain that pass the filters. */
  RowSource filterChain(ChainSource chain, Occurrence node, List<ScanTerm> filters) {
    return filterChain(chain, node, filters, Optional.empty());
  }

  private RowSource filterChain(
      ChainSource chain, Occurrence node, List<ScanTerm> filters, Optional<LongPredicate> deleted) {
    RowSource source =
        fetchesCandidatesOnly() ? new CandidateSource(chain, ranges, settings.batchSize()) : chain;
    List<ScanTerm> onAncestors = new ArrayList<>();
    List<ScanTerm> others = new ArrayList<>();
    Occurrence lowest = Occurrence.ROOT;
    for (ScanTerm filter : filters) {
      Occurrence owner = AncestorFilterSource.soleOwner(filter).orElse(node);
      if (owner.equals(node) || file.node(owner) == null) {
        others.add(filter);
      } else {
        source = new AncestorFilterSource(source, owner, filter, columns, settings.batchSize());
        onAncestors.add(filter);
        lowest = lowest.covers(owner) ? owner : lowest;
      }
    }
    if (settings.skipping() && !(onAncestors.isEmpty() && ranges.isAll())) {
      Lookahead lookahead = onAncestors.isEmpty() ? null : lookahead(lowest, onAncestors);
      source = new SkippingSource(source, chain, ranges, lookahead);
    }
    if (deleted.isPresent()) {
      source = new LiveRecordSource(source, deleted.get(), settings.batchSize());
    }
    return filter(source, others);
  }

  private Lookahead lookahead(Occurrence ancestor, List<ScanTerm> filters) {
    return new Lookahead(
        () -> filterChain(chainSource(ancestor), ancestor, filters), rowGroup.info().records());
  }

  private RowSource filter(RowSource input, List<ScanTerm> filters) {
    RowSource source = input;
    for (ScanTerm filter : cheapFirst(filters)) {
      source = new FilterSource(source, filter, columns, settings.batchSize());
    }
    return source;
  }

  /** Moves the filters that only look up a dictionary id ahead of those on several columns. */
  private List<ScanTerm> cheapFirst(List<ScanTerm> filters) {
    List<ScanTerm> ordered = new ArrayList<>();
    int firstWide = 0;
    for (ScanTerm filter : filters) {
      if (DictionaryCondition.suits(filter, columns)) {
        ordered.add(firstWide++, filter);
      } else {
        firstWide += firstWide == ordered.size() && filter.columns().size() <= 1 ? 1 : 0;
        ordered.add(filter);
      }
    }
    return ordered;
  }

  /** Scans the lowest node of the lineage that the file has; any below it are joined outer. */
  ChainSource chainSource(Occurrence wanted) {
    Occurrence node = file.existing(wanted);
    long records = rowGroup.info().records();
    if (node.level() == 0) {
      return new RecordSource(records, settings.batchSize());
    }
    int rowAt = 0;
    for (Occurrence step : node.lineage()) {
      rowAt = step.join() == JoinKind.INNER ? layout(step).rowAt() : rowAt;
    }
    Map<Integer, Leaf> anchors = new HashMap<>();
    for (Occurrence step : node.lineage()) {
      Set<Leaf> below = new HashSet<>(layout(step).leaves());
      readLeaves.stream()
          .filter(leaf -> leaf.maxRepetition() == step.level() && below.contains(leaf))
          .findFirst()
          .ifPresent(leaf -> anchors.put(step.level(), leaf));
    }
    Leaf driver = file.cheapestLeaf(layout(node), readLeaves);
    NodeScan scan =
        new NodeScan(rowGroup, driver, node.level(), rowAt, anchors, settings.batchSize());
    int leastRowsJumped = fetchesCandidatesOnly() ? 0 : settings.batchSize();
    return new NodeSource(scan, records, rowGroup.pages(driver).slots(), leastRowsJumped);
  }

  /** Whether a look at any other record may cost a request. */
  private boolean fetchesCandidatesOnly() {
    return rowGroup.file().isRemote() && !ranges.isAll();
  }

  private FieldLayout layout(Occurrence existing) {
    return Objects.requireNonNull(file.node(existing));
  }
}
