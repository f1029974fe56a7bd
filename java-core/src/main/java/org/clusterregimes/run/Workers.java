package org.clusterregimes.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.clusterregimes.run.progress.Progress;

/**
 * Runs independent tasks on several threads. Threads live for one call only, so none can leak.
 * Interrupting the calling thread cancels the work.
 */
public final class Workers {
  private final int threads;
  private final AtomicLong planned = new AtomicLong();
  private final AtomicLong expected = new AtomicLong();
  private final AtomicLong finished = new AtomicLong();

  private Workers(int threads) {
    this.threads = threads;
  }

  /** Workers that use at most this many threads. */
  public static Workers of(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    return new Workers(threads);
  }

  /** The most threads that they use. */
  public int threads() {
    return threads;
  }

  /** Long loops call this, so that cancelled work stops soon. */
  public static void checkCancelled() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The work was cancelled.");
    }
  }

  /** Announces how many tasks there will be in all, so that progress does not run backwards. */
  public void expect(long tasks) {
    expected.set(tasks);
  }

  /** The share of the work that is done, counting parts of tasks. Any thread may ask. */
  public double progress() {
    return finished.get()
        / (double) Progress.WHOLE
        / Math.max(1.0, Math.max(expected.get(), planned.get()));
  }

  /** The results of tasks 0 to count - 1, in order. The first task to fail, by index, throws. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    planned.addAndGet(count);
    LongConsumer done = Progress.reserve(0.7, Math.max(1, count)).andThen(finished::addAndGet);
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    Map<Integer, Throwable> failures = new ConcurrentHashMap<>();
    AtomicInteger next = new AtomicInteger();
    Runnable drain =
        () -> {
          // A task that has been taken is always started, since a later one may wait for it.
          while (failures.isEmpty() && !Thread.currentThread().isInterrupted()) {
            int index = next.getAndIncrement();
            if (index >= count) {
              return;
            }
            try {
              results.set(index, Progress.of(() -> task.apply(index), done));
            } catch (RuntimeException | Error failure) {
              failures.put(index, failure);
            }
          }
        };
    if (Math.min(threads, count) <= 1) {
      drain.run();
    } else {
      runOnThreads(drain, Math.min(threads, count));
    }
    checkCancelled();
    if (!failures.isEmpty()) {
      Throwable first = failures.get(Collections.min(failures.keySet()));
      if (first instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) Objects.requireNonNull(first);
    }
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  /** The results of two steps that do not depend on each other. */
  public <A, B> Map.Entry<A, B> both(Supplier<A> first, Supplier<B> second) {
    AtomicReference<A> left = new AtomicReference<>();
    AtomicReference<B> right = new AtomicReference<>();
    List<Runnable> steps = List.of(() -> left.set(first.get()), () -> right.set(second.get()));
    map(
        steps.size(),
        i -> {
          steps.get(i).run();
          return i;
        });
    return Map.entry(Objects.requireNonNull(left.get()), Objects.requireNonNull(right.get()));
  }

  private static void runOnThreads(Runnable drain, int count) {
    List<Thread> started = new ArrayList<>();
    try {
      for (int i = 0; i < count; i++) {
        Thread thread = new Thread(drain, "clusterregimes-worker");
        thread.setDaemon(true);
        thread.start();
        started.add(thread);
      }
      for (Thread thread : started) {
        thread.join();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      checkCancelled();
    } finally {
      started.forEach(Thread::interrupt);
      started.forEach(Workers::awaitEnd);
    }
  }

  /** A cancelled worker stops at its next check. Until then it must not be left running. */
  private static void awaitEnd(Thread worker) {
    boolean interrupted = Thread.interrupted();
    while (worker.isAlive()) {
      try {
        worker.join();
      } catch (InterruptedException again) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
