package dev.chorda.internal.evaluation;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One evaluator's use of workers that are kept busy. A stage submits requests, and takes their results as they come or a
 * batch at a time. While it waits, any worker that falls free gets one of the stage's spare points.
 */
public final class Dispatch {
    /** For each worker: the latest spare results that a stage can still take. */
    private static final int KEPT = 8;

    private final Evaluator evaluator;
    private final RequestQueue queue;
    private final List<Request> offered = new ArrayList<>();
    private Supplier<double @Nullable []> spares = () -> null;

    Dispatch(Evaluator evaluator, RequestQueue queue) {
        this.evaluator = evaluator;
        this.queue = queue;
    }

    public int workers() {
        return queue.width();
    }

    /** Returns how many further requests would start at once. */
    public int idle() {
        return queue.idle();
    }

    /** Asks for a copy of a point, clamped to the bounds. */
    public Request submit(double[] point) {
        return queue.submit(evaluator.request(point, Request.Purpose.NEEDED));
    }

    /** Asks for a call just as it is. */
    public Request submit(Call call) {
        return queue.submit(evaluator.request(call));
    }

    /** Starts a point that may be asked for later, if a worker is idle and the point is new. Returns whether it did. */
    public boolean offer(double[] point) {
        Request request =
                idle() > 0 && Vectors.isFinite(point) ? evaluator.request(point, Request.Purpose.SPARE) : null;
        if (request == null || !queue.offer(request)) {
            return false;
        }
        offered.add(request);
        if (offered.size() > KEPT * workers()) {
            offered.remove(0);
        }
        return true;
    }

    /** Returns the results of the spare points that have arrived since the last call, and that nobody has asked for. */
    public List<Sample> takeSpares() {
        List<Sample> arrived = offered.stream()
                .filter(request -> request.isAnswered() && !request.isClaimed)
                .map(this::resultOf)
                .toList();
        offered.removeIf(Request::isAnswered);
        return arrived;
    }

    /** Takes where to get points for free workers, until the stage ends or gives another source. It may give null. */
    public void fillFrom(Supplier<double @Nullable []> source) {
        spares = source;
    }

    /** Has free workers take these points before those of the present source. */
    public void prefer(List<double[]> first) {
        fillFrom(first, spares);
    }

    /** Has free workers take these points, in this order, and then those of a further source. */
    public void fillFrom(List<double[]> first, Supplier<double @Nullable []> further) {
        Iterator<double[]> next = first.iterator();
        fillFrom(() -> next.hasNext() ? next.next() : further.get());
    }

    /** Returns the points that are running, in the present coordinates. */
    public List<double[]> running() {
        Space space = evaluator.task().space();
        return queue.running().stream()
                .map(request -> space.from(request.task.space(), request.point))
                .toList();
    }

    /** Fills the free workers, and waits until any one result has joined the archive, if one is to come. */
    public void await() {
        queue.startWaiting();
        for (int refused = 0; idle() > 0 && refused < queue.width(); ) {
            double[] point = spares.get();
            refused += point == null ? queue.width() : offer(point) ? 0 : 1;
        }
        if (queue.running().isEmpty() && idle() > 0) {
            return;
        }
        queue.takeOne(evaluator::file);
        queue.startWaiting();
    }

    /** Waits for a request, and returns its result in the present coordinates. */
    public Sample resultOf(Request request) {
        while (request.result == null) {
            await();
        }
        Sample sample = evaluator.task().translated(request.result, request.filedTask);
        if (request.filer != evaluator && evaluator.isPart()) {
            evaluator.adopt(sample);
        }
        return sample;
    }

    /** Evaluates a lazy batch, and hands its results over in index order. */
    void evaluate(int size, PointSource source, ObjIntConsumer<Sample> results) {
        Deque<Request> open = new ArrayDeque<>();
        double[] point = new double[evaluator.task().space().dimension()];
        for (int submitted = 0, delivered = 0; delivered < size; ) {
            if (submitted < size && (idle() > 0 || open.isEmpty())) {
                Call call = source.call(submitted);
                source.fill(submitted++, point);
                open.add(call == null ? submit(point) : submit(call));
            } else if (open.element().isAnswered()) {
                results.accept(resultOf(open.remove()), delivered++);
            } else {
                await();
            }
        }
    }
}
