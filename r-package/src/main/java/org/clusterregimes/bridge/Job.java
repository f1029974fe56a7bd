package org.clusterregimes.bridge;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.clusterregimes.data.InputException;
import org.clusterregimes.estimate.EmptyCellException;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/** One task, run on its own thread while R polls. Every failure becomes a message. */
final class Job {
  private static final long PATIENCE_MILLISECONDS = 2000;

  private record News(String status, Bundle message) {}

  private final BlockingQueue<News> news = new LinkedBlockingQueue<>();
  private final BlockingQueue<double[]> answers = new LinkedBlockingQueue<>();
  private final Semaphore turnToAsk = new Semaphore(1);
  private Bundle input = new Bundle();
  private Bundle message = new Bundle();
  private boolean failed;
  private @Nullable Workers workers;
  private @Nullable Thread thread;

  /** Stores input. A failure is reported by the first wait, as R cannot read an exception. */
  void accept(Consumer<Bundle> change) {
    try {
      if (!failed) {
        change.accept(input);
      }
    } catch (RuntimeException | OutOfMemoryError failure) {
      input = new Bundle();
      failed = true;
      news.add(new News("failed", describe(failure)));
    }
  }

  void start(Function<Request, Bundle> task) {
    accept(
        given -> {
          int threads = given.has("threads") ? given.integer("threads") : 0;
          workers = Workers.of(threads > 0 ? threads : Runtime.getRuntime().availableProcessors());
          // No progress shows until the task says how much there is to do.
          workers.expect(Long.MAX_VALUE);
          Request request = new Request(given, workers, this::ask);
          thread = new Thread(() -> news.add(run(task, request)), "clusterregimes-job");
          thread.setDaemon(true);
          thread.start();
        });
  }

  private static News run(Function<Request, Bundle> task, Request request) {
    try {
      return new News("done", task.apply(request));
    } catch (RuntimeException | Error failure) {
      request.input().clear();
      return new News("failed", describe(failure));
    }
  }

  private static Bundle describe(Throwable failure) {
    Bundle error = new Bundle().put("message", String.valueOf(failure.getMessage()));
    if (failure instanceof EmptyCellException cell) {
      return error
          .put("kind", "empty_cell")
          .put("role", Bundle.label(cell.role()))
          .put("arm", cell.arm())
          .put("row", cell.row() + 1);
    }
    if (failure instanceof OutOfMemoryError) {
      return error.put("kind", "memory");
    }
    if (failure instanceof InputException) {
      return error.put("kind", "input");
    }
    return error.put("kind", "internal").put("message", failure.toString());
  }

  /** Blocks a worker until R answers. R has one thread, so workers take turns. */
  private double[] ask(Bundle question) {
    try {
      turnToAsk.acquire();
      news.add(new News("asking", question));
      double[] answer = answers.take();
      turnToAsk.release();
      return answer;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The work was cancelled.");
    }
  }

  void answer(double[] values) {
    answers.add(values);
  }

  String await(long milliseconds) {
    try {
      News latest = news.poll(milliseconds, TimeUnit.MILLISECONDS);
      if (latest == null && thread != null && !thread.isAlive() && news.isEmpty()) {
        // Only a full heap keeps the thread from leaving any news.
        latest = new News("failed", describe(new OutOfMemoryError()));
      }
      if (latest == null) {
        return "running";
      }
      message = latest.message();
      return latest.status();
    } catch (InterruptedException interrupted) {
      message = describe(new InputException("The work was interrupted."));
      Thread.currentThread().interrupt();
      return "failed";
    }
  }

  Bundle message() {
    return message;
  }

  double progress() {
    return workers == null ? 0 : workers.progress();
  }

  /** Waits for the work to stop, but not so long that Ctrl-C seems dead. */
  void cancel() {
    if (thread == null) {
      return;
    }
    thread.interrupt();
    try {
      thread.join(PATIENCE_MILLISECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
