package org.clusterregimes.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void resultsComeInTaskOrder() {
    assertEquals(IntStream.range(0, 200).boxed().toList(), Workers.of(3).map(200, i -> i));
  }

  @Test
  void theEarliestFailureIsTheOneThrown() {
    IntFunction<Integer> task =
        i -> {
          if (i >= 7) {
            throw new IllegalStateException("task " + i);
          }
          return i;
        };
    assertEquals(
        "task 7",
        assertThrows(IllegalStateException.class, () -> Workers.of(4).map(50, task)).getMessage());
  }

  @Test
  void anInterruptCancelsEndlessWork() {
    Thread caller = Thread.currentThread();
    IntFunction<Integer> endless =
        i -> {
          if (i == 0) {
            caller.interrupt();
          }
          while (true) {
            Workers.checkCancelled();
          }
        };
    assertThrows(CancellationException.class, () -> Workers.of(2).map(2, endless));
    assertTrue(Thread.interrupted());
  }

  @Test
  void neighbouringSeedsShareNoStream() {
    Set<Long> firstDraws = new HashSet<>();
    for (int seed = 0; seed < 50; seed++) {
      for (int replicate = 0; replicate < 50; replicate++) {
        firstDraws.add(new Seed(seed).child(replicate).stream().nextLong());
      }
    }
    assertEquals(2500, firstDraws.size());
  }

  @Test
  void cancelledWorkersHaveEndedWhenTheCallReturns() {
    Thread caller = Thread.currentThread();
    Set<Thread> workers = ConcurrentHashMap.newKeySet();
    IntFunction<Integer> slowToStop =
        i -> {
          workers.add(Thread.currentThread());
          caller.interrupt();
          while (!Thread.currentThread().isInterrupted()) {
            Thread.onSpinWait();
          }
          return (int) new Random(i).doubles(5_000_000).sum();
        };
    assertThrows(CancellationException.class, () -> Workers.of(2).map(2, slowToStop));
    assertTrue(Thread.interrupted());
    assertFalse(workers.isEmpty() || workers.stream().anyMatch(Thread::isAlive));
  }
}
