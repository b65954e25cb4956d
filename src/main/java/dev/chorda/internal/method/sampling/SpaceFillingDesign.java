package dev.chorda.internal.method.sampling;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.design.Halton;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Evaluates the start and then points that fill the box evenly, within the cheap constraints, until the budget ends it.
 */
public final class SpaceFillingDesign implements Stage<Context> {
    /** More than a machine has workers. The budget cuts the last batch. */
    private static final int BATCH = 256;

    /** After this many refused points in a row, the constraints leave too little of the box to hit by chance. */
    private static final int PATIENCE = 20_000;

    @Override
    public String name() {
        return "sample";
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public void check(String name, Context context) {
        Space space = context.space();
        for (int i = 0; i < space.dimension(); i++) {
            Variable variable = space.variable(i);
            Checks.require(
                    space.upper()[i] - space.lower()[i] < Double.POSITIVE_INFINITY
                            && variable.upper() < Double.MAX_VALUE
                            && variable.lower() != Double.MIN_NORMAL,
                    "a sample needs both bounds of every variable, and %s lacks one; give it",
                    space.name(i));
        }
        CheapConstraints cheap = context.constraints();
        for (int row = 0; row < cheap.count(); row++) {
            Checks.require(
                    cheap.lower()[row] < cheap.upper()[row],
                    "a sample cannot hit the equality of %s; solve it for one of its variables",
                    cheap.name(row));
        }
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Space space = context.space();
        Halton sequence = new Halton(space.dimension(), context.settings().seed());
        Set<List<Double>> seen = new HashSet<>();
        context.archive().since(0).forEach(sample -> seen.add(key(sample.inUserTerms(space))));
        long index = -1;
        for (int refused = 0; refused < PATIENCE; ) {
            List<double[]> batch = new ArrayList<>();
            while (batch.size() < BATCH && refused < PATIENCE) {
                double[] point = index < 0
                        ? space.start().clone()
                        : Halton.inBox(space, space.lower(), space.upper(), sequence.point(index));
                index++;
                boolean taken = context.constraints()
                                .satisfiesInequalities(context.constraints().values(point))
                        && (space.hasDiscrete()
                                ? seen.add(key(space.toUser(point)))
                                : !seen.contains(key(space.toUser(point))));
                refused = taken ? 0 : refused + 1;
                if (taken) {
                    batch.add(point);
                }
            }
            context.evaluator().evaluateAll(batch.toArray(double[][]::new));
            context.finishIteration();
        }
        return from.ending(Ending.COMPLETE, "no new point within the bounds and the cheap constraints is left to find");
    }

    private static List<Double> key(double[] x) {
        return Arrays.stream(x).boxed().toList();
    }
}
