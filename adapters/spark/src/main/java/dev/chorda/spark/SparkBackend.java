package dev.chorda.spark;

import dev.chorda.hipparchus.RunSetup;
import dev.chorda.spi.Batch;
import dev.chorda.spi.BatchBackend;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;
import scala.util.Try;

/**
 * Evaluates each batch as a Spark job, with the same result as a serial run. It is immutable.
 *
 * <pre>{@code
 * optimizer.optimize(new ObjectiveFunction(wing), start, GoalType.MINIMIZE, new MaxEval(5000),
 *         SparkBackend.on(context).asOptimizationData());
 * }</pre>
 *
 * <p>The function must be {@code Serializable}. Tasks work on copies of it, and Spark repeats a task that it loses, so
 * the function may see a point twice; the budget counts it once. Each result reaches the run, and its journal, as soon
 * as its task ends.
 */
public final class SparkBackend implements BatchBackend {
    /** Bounds the memory of a job's points on the driver. */
    private static final int COORDINATES_A_JOB = 1 << 23;

    private static final String INTERRUPT_ON_CANCEL = "spark.job.interruptOnCancel";
    private static final long POLL_MILLIS = 200;

    private final JavaSparkContext context;
    private final int pointsPerTask;

    private SparkBackend(JavaSparkContext context, int pointsPerTask) {
        this.context = Objects.requireNonNull(context, "the Spark context is null");
        this.pointsPerTask = pointsPerTask;
    }

    /** A backend with one point in each task. The context stays the caller's to close. */
    public static SparkBackend on(JavaSparkContext context) {
        return new SparkBackend(context, 1);
    }

    /** This backend with larger tasks, for functions that take less than the few milliseconds that a task costs. */
    public SparkBackend withPointsPerTask(int points) {
        if (points < 1) {
            throw new IllegalArgumentException("a task needs at least 1 point, not " + points);
        }
        return new SparkBackend(context, points);
    }

    /** This backend as one more argument of a Chorda optimizer's {@code optimize}. */
    public RunSetup asOptimizationData() {
        return new RunSetup(options -> options.backend(this));
    }

    @Override
    public void evaluate(Batch batch) {
        Evaluations.requireSerializable(batch.function());
        int next = 0;
        while (next < batch.size() && batch.isWanted()) {
            List<byte[]> requests = new ArrayList<>();
            for (long size = 0; next < batch.size() && size < COORDINATES_A_JOB; next++) {
                double[] point = batch.point(next);
                requests.add(SerializationUtils.serialize(new Evaluations.Request(next, point)));
                size += point.length;
            }
            runJob(requests, batch);
        }
    }

    private void runJob(List<byte[]> requests, Batch batch) {
        int tasks = (requests.size() - 1) / pointsPerTask + 1;
        BlockingQueue<byte[]> finished = new LinkedBlockingQueue<>();
        SimpleFutureAction<BoxedUnit> job =
                submit(context.parallelize(requests, tasks), new Evaluations(batch.function()), finished);
        int remaining = tasks;
        try {
            while (remaining > 0 && batch.isWanted()) {
                byte[] answers = finished.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (answers != null) {
                    List.of(Evaluations.answers(answers)).forEach(answer -> answer.deliverTo(batch));
                    remaining--;
                } else if (job.isCompleted() && finished.isEmpty()) {
                    Try<BoxedUnit> ending = job.value().get();
                    throw new IllegalStateException(
                            "Spark gave up on a batch of evaluations; with a journal, the same run goes on from here",
                            ending.isFailure() ? ending.failed().get() : null);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            if (remaining > 0 && !job.isCompleted()) {
                job.cancel();
            }
        }
    }

    /** Unlike collect, this hands over each task's results as they come. */
    private SimpleFutureAction<BoxedUnit> submit(JavaRDD<byte[]> points, Evaluations task, Queue<byte[]> finished) {
        List<Object> partitions = new ArrayList<>(
                IntStream.range(0, points.getNumPartitions()).boxed().toList());
        String before = context.getLocalProperty(INTERRUPT_ON_CANCEL);
        context.setLocalProperty(INTERRUPT_ON_CANCEL, "true");
        try {
            return context.sc()
                    .submitJob(
                            points.rdd(),
                            task,
                            CollectionConverters.asScala(partitions).toSeq(),
                            (partition, answers) -> {
                                finished.add(answers);
                                return BoxedUnit.UNIT;
                            },
                            () -> BoxedUnit.UNIT);
        } finally {
            context.setLocalProperty(INTERRUPT_ON_CANCEL, before);
        }
    }
}
