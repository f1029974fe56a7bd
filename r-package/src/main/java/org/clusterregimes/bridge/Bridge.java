package org.clusterregimes.bridge;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The only class that R calls. R opens a job, puts named arrays in it, starts a task, polls until
 * it ends, reads named arrays back and closes the job.
 *
 * <p>Renjin decides the form: static methods, no overloads, and only double, double[], String and
 * String[] in any signature.
 */
public final class Bridge {
  private static final Map<Double, Job> JOBS = new ConcurrentHashMap<>();
  private static final AtomicLong LAST_NUMBER = new AtomicLong();

  private Bridge() {}

  /** The most memory that the JVM may use, in bytes. */
  public static double heap() {
    return Runtime.getRuntime().maxMemory();
  }

  /** Makes a job and returns its number. */
  public static double open() {
    double number = LAST_NUMBER.incrementAndGet();
    JOBS.put(number, new Job());
    return number;
  }

  public static void putNumbers(double job, String name, double[] values) {
    job(job).accept(input -> input.put(name, values));
  }

  public static void putText(double job, String name, String[] values) {
    job(job).accept(input -> input.put(name, values));
  }

  /**
   * Appends a {@link DesignBlock} to a design. First put the design's rows and entries as
   * "name.size", and its columns' terms as "name.terms".
   */
  public static void putRows(
      double job, String name, double height, double[] lengths, double[] numbers) {
    job(job).accept(input -> input.addRows(name, new DesignBlock((int) height, lengths, numbers)));
  }

  /** Starts a task on another thread. */
  public static void start(double job, String task) {
    job(job).start(request -> Tasks.run(task, request));
  }

  /** Waits for news, at most this long. Returns "running", "asking", "done" or "failed". */
  public static String await(double job, double milliseconds) {
    return job(job).await((long) milliseconds);
  }

  /** The share of the work that is done. */
  public static double progress(double job) {
    return job(job).progress();
  }

  /** The names in the job's message: a question for R, the result, or the error. */
  public static String[] numberNames(double job) {
    return job(job).message().numberNames();
  }

  public static String[] textNames(double job) {
    return job(job).message().textNames();
  }

  public static double[] numbers(double job, String name) {
    return job(job).message().numbers(name);
  }

  public static String[] text(double job, String name) {
    return job(job).message().texts(name);
  }

  /** Answers the job's question. */
  public static void answer(double job, double[] values) {
    job(job).answer(values);
  }

  /** Cancels the job if it is running, and frees it. */
  public static void close(double job) {
    Job closed = JOBS.remove(job);
    if (closed != null) {
      closed.cancel();
    }
  }

  private static Job job(double number) {
    return Objects.requireNonNull(JOBS.get(number), "No such job is open.");
  }
}
