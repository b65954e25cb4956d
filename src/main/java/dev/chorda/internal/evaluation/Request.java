package dev.chorda.internal.evaluation;

import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Task;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A point that a stage has asked for while workers are kept busy, and in time its result. */
public final class Request {
    /** Why a point is asked for. */
    public enum Purpose {
        /** The stage waits for it. */
        NEEDED,
        /** A worker was free. Its result joins the archive, and answers the first later request for the same point. */
        SPARE
    }

    final double[] point;
    /** What the function gets: the point in the user's variables, and any seed. */
    final double[] userPoint;

    final @Nullable Call call;

    final Evaluator asker;
    final Task task;

    /** Whether a stage has asked for its result. */
    boolean isClaimed;

    /** The evaluator whose archive took the result, and its task at that time. */
    Evaluator filer;

    Task filedTask;

    @Nullable
    Sample result;

    Request(double[] point, double[] userPoint, @Nullable Call call, Purpose purpose, Evaluator asker) {
        this.call = call;
        this.point = point;
        this.userPoint = userPoint;
        isClaimed = purpose == Purpose.NEEDED;
        this.asker = asker;
        task = asker.task();
        filer = asker;
        filedTask = task;
    }

    public boolean isAnswered() {
        return result != null;
    }

    List<Double> place() {
        return Arrays.stream(userPoint).boxed().toList();
    }
}
