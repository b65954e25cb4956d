package dev.chorda.internal.evaluation;

import dev.chorda.Termination;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/**
 * The requests of a run that keeps its workers busy, and of all its parts. The budget is charged as each starts. Results
 * are filed in the order of their arrival, which is the only thing besides their values that the run depends on.
 */
final class RequestQueue {
    /** For each worker. A spare result that is older than this will not be asked for. */
    private static final int SPARES_KEPT = 64;

    private final Ledger ledger;
    private final Workers workers;
    private final int width;
    private final Deque<Request> waiting = new ArrayDeque<>();
    private final Map<Long, Request> running = new LinkedHashMap<>();
    private final Map<List<Double>, Request> spares = new LinkedHashMap<>();
    private long tickets;
    private long unclaimed;

    RequestQueue(Ledger ledger, Workers workers, int width) {
        this.ledger = ledger;
        this.workers = workers;
        this.width = width;
    }

    int width() {
        return width;
    }

    /** Returns how many further requests would start at once. */
    int idle() {
        return (int) Math.max(
                0,
                Math.min(width, ledger.budget().evaluations() - ledger.evaluations())
                        - running.size()
                        - waiting.size());
    }

    /** Returns the request that will answer this one: itself, or a spare one for the same point. */
    Request submit(Request request) {
        Request spare = spares.remove(request.place());
        if (spare != null) {
            unclaimed -= spare.isAnswered() ? 1 : 0;
            spare.isClaimed = true;
            return spare;
        }
        ledger.requireIterationsLeft();
        if (idle() > 0) {
            start(request);
        } else {
            waiting.add(request);
        }
        return request;
    }

    /** Starts a spare request on an idle worker, and returns true, unless its point has been started already. */
    boolean offer(Request request) {
        List<Double> place = request.place();
        if (spares.containsKey(place)
                || running.values().stream().anyMatch(other -> Arrays.equals(other.userPoint, request.userPoint))) {
            return false;
        }
        spares.put(place, request);
        if (spares.size() > SPARES_KEPT * width) {
            spares.remove(spares.keySet().iterator().next());
        }
        start(request);
        return true;
    }

    private void start(Request request) {
        running.put(++tickets, request);
        workers.start(tickets, request.userPoint.clone());
    }

    /** Returns how many spare results nobody has asked for. */
    long unclaimed() {
        return unclaimed;
    }

    Collection<Request> running() {
        return running.values();
    }

    /** Gives free workers the requests that have waited. */
    void startWaiting() {
        while (!waiting.isEmpty()
                && running.size() < Math.min(width, ledger.budget().evaluations() - ledger.evaluations())) {
            start(waiting.remove());
        }
    }

    /** Waits for one result, and hands it over with its request. Nothing is running only if the budget is spent. */
    void takeOne(BiConsumer<Request, double[]> receiver) {
        Workers.Arrival arrival = null;
        while (arrival == null) {
            Termination outside = ledger.outsideEnding();
            if (outside != null || running.isEmpty()) {
                throw new Stop(outside != null ? outside : Termination.BUDGET_SPENT);
            }
            arrival = workers.next();
        }
        RuntimeException exception = arrival.exception();
        if (exception != null && !ledger.takesAsFailure(exception)) {
            throw exception;
        }
        Request request = Objects.requireNonNull(running.remove(arrival.ticket()));
        unclaimed += request.isClaimed ? 0 : 1;
        receiver.accept(request, arrival.outputs());
    }

    void close() {
        workers.close();
    }
}
