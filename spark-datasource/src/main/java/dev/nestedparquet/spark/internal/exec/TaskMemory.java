package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.aggregate.MemoryBudget;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.memory.MemoryConsumer;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.util.TaskCompletionListener;

/** Heap that an operator takes from its task's share. It flushes or spills when it gets no more. */
final class TaskMemory extends MemoryConsumer implements MemoryBudget {
  private TaskMemory(TaskContext task) {
    super(task.taskMemoryManager(), task.taskMemoryManager().pageSizeBytes(), MemoryMode.ON_HEAP);
  }

  static MemoryBudget open() {
    TaskContext task = TaskContext.get();
    TaskMemory memory = new TaskMemory(task);
    task.addTaskCompletionListener((TaskCompletionListener) ended -> memory.release());
    return memory;
  }

  /**
   * The operators above need memory while this one gives out its groups, and cannot make it spill.
   * So it takes more only if room remains for them.
   */
  @Override
  public boolean allows(long bytes) {
    if (bytes <= getUsed()) {
      return true;
    }
    long spare = Math.max(bytes / 2, 2 * taskMemoryManager.pageSizeBytes());
    // An eighth more than is needed now saves asking again for every batch.
    long wanted = bytes + bytes / 8 + spare - getUsed();
    long granted = acquireMemory(wanted);
    freeMemory(granted == wanted ? spare : granted);
    return granted == wanted;
  }

  @Override
  public void release() {
    freeMemory(getUsed());
  }

  @Override
  public Path newSpillFile() {
    return SparkEnv.get().blockManager().diskBlockManager().createTempLocalBlock()._2().toPath();
  }

  @Override
  public OutputStream encrypting(OutputStream file) {
    return SparkEnv.get().serializerManager().wrapForEncryption(file);
  }

  @Override
  public InputStream decrypting(InputStream file) {
    return SparkEnv.get().serializerManager().wrapForEncryption(file);
  }

  /** The groups can only leave through the operator's own output. */
  @Override
  public long spill(long size, MemoryConsumer trigger) {
    return 0;
  }
}
