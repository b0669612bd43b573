package dev.nestedparquet.bridge.internal.task;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** A {@link GroupedLoop} in the form that is sent to tasks. Its first tables are the feeds. */
public final class TaskProgram implements Serializable {
  private static final long serialVersionUID = 1;

  /** So that the rows of any operator can be numbered with ints. */
  public static final long MAX_BYTES = 4L << 30;

  private final Map<Integer, Workspace.Filler> fillers;
  private final List<Integer> results;

  TaskProgram(Map<Integer, Workspace.Filler> fillers, List<Integer> results) {
    this.fillers = fillers;
    this.results = results;
  }

  /**
   * The rows of each of the loop's tables at its end.
   *
   * @param feeds some whole groups of each feed, in the order of {@link GroupedLoop#feeds}
   * @throws LoopMemory.Exceeded if these groups do not fit
   * @throws TaskLoop.Endless if a loop takes too many steps
   */
  public List<HeldRows> run(List<HeldRows> feeds, LoopMemory memory) {
    Workspace space = new Workspace(fillers, memory);
    for (int i = 0; i < feeds.size(); i++) {
      space.put(i, feeds.get(i));
    }
    return results.stream().map(space::table).toList();
  }
}
