package dev.nestedparquet.bridge.internal.task;

import java.io.Serializable;

/** An operator of a flat plan, as a task runs it. Its columns are the plan's, in order. */
@FunctionalInterface
interface TaskOperator extends Serializable {
  HeldRows run(Workspace space);
}
