package dev.chorda.internal.run;

import dev.chorda.Termination;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A run's problem with its discrete coordinates held. It has an evaluator of its own, on the run's one ledger, and the
 * run's evaluator hears of each of its samples.
 */
public final class Restriction implements Evaluator.Listener {
    private final Evaluator whole;
    private final double[] point;
    private final Evaluator part;

    /** Holds the discrete coordinates at those of a point, and starts the others from it. */
    public Restriction(Evaluator whole, double[] point, Settings settings) {
        this.whole = whole;
        this.point = point;
        Space space = whole.space();
        List<Variable> variables = new ArrayList<>(space.variables());
        for (int i = 0; i < point.length; i++) {
            Variable variable = space.variable(i);
            variables.set(variable.index(), variable.movedTo(point[i], space.isDiscrete(i)));
        }
        Space rest = new Space(variables);
        part = new Evaluator(
                whole.ledger(),
                settings,
                rest,
                whole.outputs(),
                whole.constraints().within(rest),
                this);
    }

    /** Runs a method on the continuous coordinates, and returns its answer in those of the whole run. */
    public Sample solve(Function<Evaluator, Method> method) {
        try {
            method.apply(part).minimize(part);
        } catch (Stop stop) {
            // One choice that cannot be started, or that breaks the method, does not end the search among the others.
            boolean local = stop.termination() == Termination.STALLED
                    || (stop.termination() == Termination.TOO_MANY_FAILURES
                            && !whole.ledger().failsTooOften());
            if (!local) {
                throw stop;
            }
        }
        whole.findings().takeNoiseFrom(part.findings());
        return lifted(part.answer());
    }

    private Sample lifted(Sample sample) {
        double[] full = point.clone();
        int next = 0;
        for (int i = 0; i < full.length; i++) {
            full[i] = whole.space().isDiscrete(i) ? full[i] : sample.point()[next++];
        }
        return new Sample(sample.number(), full, sample.value(), sample.outputs());
    }

    @Override
    public boolean observesEvaluations() {
        return true;
    }

    @Override
    public void evaluated(Sample sample) {
        whole.record(lifted(sample), !sample.failed());
    }

    @Override
    public void iterated() {
        if (!whole.answer().failed()) {
            whole.listener().iterated();
        }
    }

    @Override
    public boolean wantsStop() {
        return whole.listener().wantsStop();
    }
}
