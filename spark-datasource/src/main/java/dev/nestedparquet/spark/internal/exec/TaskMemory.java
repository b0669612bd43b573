package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.aggregate.MemoryBudget;
import org.apache.spark.TaskContext;
import org.apache.spark.memory.MemoryConsumer;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.util.TaskCompletionListener;

/** Heap that an operator takes from its task's share. The operator flushes when it gets no more. */
final class TaskMemory extends MemoryConsumer implements MemoryBudget {
  private TaskMemory(TaskContext task) {
    super(task.taskMemoryManager(), task.taskMemoryManager().pageSizeBytes(), MemoryMode.ON_HEAP);
  }

  static MemoryBudget open() {
    TaskContext task = TaskContext.get();
    TaskMemory memory = new TaskMemory(task);
    task.addTaskCompletionListener(
        (TaskCompletionListener) ended -> memory.freeMemory(memory.getUsed()));
    return memory;
  }

  @Override
  public boolean allows(long bytes) {
    return bytes <= getUsed() || (acquireMemory(bytes - getUsed()) > 0 && bytes <= getUsed());
  }

  /** The groups can only leave through the operator's own output. */
  @Override
  public long spill(long size, MemoryConsumer trigger) {
    return 0;
  }
}
