package dev.nestedparquet.nrc.internal.group;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A loop as a program of its own, which reads nothing but its feeds. Some columns of the label are
 * the <em>key</em>, and the labels with one key are a <em>group</em>. Given the rows of any set of
 * groups, and all rows of the shared feeds, the program gives the loop's results for those groups.
 *
 * @param program the loop, the loops in it, and the stages that moved in with it; it has no outputs
 * @param key empty if all labels are one group
 */
public record GroupedLoop(
    FlatProgram program, Loop loop, List<Column> key, Map<TempTable, GroupedLoop.Feed> feeds) {
  /** Subsets of at most this many of the label's columns are tried as the key. */
  private static final int MAX_KEY_COLUMNS = 6;

  /**
   * Rows that the loop reads and does not change.
   *
   * @param plan a plan of the program around the loop
   * @param key the terms that give each row's group, none of which can fail; null if the feed is
   *     shared, so that every group needs all of it
   */
  public record Feed(Plan plan, @Nullable List<RowTerm> key) {}

  /**
   * The loop under the key that leaves the fewest feeds shared, and of those the longest. For a
   * search from each vertex of each graph that is the graph, since the edges have no start vertex.
   * Nothing if computing the feeds might raise an error that the program does not have.
   */
  public static Optional<GroupedLoop> of(FlatProgram program, Loop loop) {
    LoopScope scope = new LoopScope(program, loop);
    GroupedLoop best = null;
    for (List<Column> key : keys(loop.label())) {
      GroupedLoop cut = LoopCutter.cut(scope, key).orElse(null);
      if (cut != null && (best == null || cut.sharedFeeds() < best.sharedFeeds())) {
        best = cut;
      }
      if (best != null && best.sharedFeeds() == 0) {
        break;
      }
    }
    return Optional.ofNullable(best)
        .or(() -> LoopCutter.cut(scope, List.of()))
        .filter(cut -> cut.feeds.values().stream().allMatch(feed -> scope.isSafeAhead(feed.plan)));
  }

  /** The longest come first. A split alone is no key, as it is far larger than a record. */
  private static List<List<Column>> keys(List<Column> label) {
    Set<List<Column>> keys = new LinkedHashSet<>(List.of(label));
    int width = Math.min(label.size(), MAX_KEY_COLUMNS);
    for (int subset = 1; subset < 1 << width; subset++) {
      keys.add(BitSet.valueOf(new long[] {subset}).stream().mapToObj(label::get).toList());
    }
    return keys.stream()
        .filter(key -> key.stream().anyMatch(column -> column.role() != Column.Role.SPLIT))
        .sorted(Comparator.comparingInt(key -> -key.size()))
        .toList();
  }

  private long sharedFeeds() {
    return feeds.values().stream().filter(feed -> feed.key == null).count();
  }
}
