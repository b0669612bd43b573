package dev.nestedparquet.scan.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DeferredKernelsTest {
  @Test
  void changesOnceAndOnlyAfterEnoughValues() {
    AtomicInteger changes = new AtomicInteger();
    Kernels kernels =
        new DeferredKernels(
            () -> {
              changes.incrementAndGet();
              return Kernels.vector().orElseGet(Kernels::scalar);
            });
    int[] repetitions = new int[1 << 20];
    repetitions[7] = 1;
    long calls = DeferredKernels.PLAIN_VALUES / repetitions.length;
    for (int call = 1; call <= calls + 2; call++) {
      assertThat(kernels.countSlots(repetitions, repetitions.length, 0))
          .isEqualTo(repetitions.length - 1);
      assertThat(changes).hasValue(call < calls ? 0 : 1);
    }
  }
}
