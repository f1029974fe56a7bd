package org.clusterregimes.run.progress;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The part of one task that is done. Long loops report to whichever task their thread is running.
 */
public final class Progress {
  /** A whole task. Whole numbers add up alike in any order. */
  public static final long WHOLE = 1 << 20;

  private static final ThreadLocal<@Nullable Progress> CURRENT = new ThreadLocal<>();

  private final LongConsumer sink;
  private final AtomicLong reported = new AtomicLong();
  private double left = WHOLE;

  private Progress(LongConsumer sink) {
    this.sink = sink;
  }

  /** Runs a task, and gives the sink a whole in all. */
  public static <T> T of(Supplier<T> task, LongConsumer sink) {
    Progress outer = CURRENT.get();
    Progress own = new Progress(sink);
    CURRENT.set(own);
    try {
      T result = task.get();
      own.report(WHOLE - own.reported.get());
      return result;
    } finally {
      CURRENT.set(outer);
    }
  }

  /**
   * Says that this share of what was left is done. So a loop need not know how often it will run.
   */
  public static void advance(double share) {
    reserve(share, 1).accept(WHOLE);
  }

  /** Sets aside a share of what is left for some smaller tasks, which may run on any thread. */
  public static LongConsumer reserve(double share, int tasks) {
    Progress own = CURRENT.get();
    if (own == null) {
      return done -> {};
    }
    double each = share * own.left / WHOLE / tasks;
    own.left *= 1 - share;
    return done -> own.report((long) (each * done));
  }

  private void report(long done) {
    reported.addAndGet(done);
    sink.accept(done);
  }
}
