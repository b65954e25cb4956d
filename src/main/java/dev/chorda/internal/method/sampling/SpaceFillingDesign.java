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

    /** After this many moves along each axis, a walk has all but forgotten where it was. */
    private static final int SWEEPS = 5;

    /** Of a range: a slice that leaves no room. */
    private static final double SHUT = 1e-9;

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
                    cheap.lower()[row] < cheap.upper()[row] || cheap.isLinear(row),
                    "a sample cannot hit the equality of %s, which is not linear; solve it for one of its variables",
                    cheap.name(row));
        }
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Space space = context.space();
        Halton sequence = new Halton(space.dimension(), context.settings().seed());
        Set<List<Double>> seen = new HashSet<>();
        context.archive().since(0).forEach(sample -> seen.add(key(sample.inUserTerms(space))));
        double[] walker = from.centre().point().clone();
        long index = -1;
        for (int refused = 0; refused < PATIENCE; ) {
            List<double[]> batch = new ArrayList<>();
            while (batch.size() < BATCH && refused < PATIENCE) {
                double[] point = index < 0
                        ? walker.clone()
                        : Halton.inBox(space, space.lower(), space.upper(), sequence.point(index));
                index++;
                point = context.constraints().linearRoom(point) >= 0 ? point : walk(context, walker);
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

    /**
     * Linear limits may leave a vanishing share of the box, as those on the parts of a blend do. So in place of a point
     * outside them it takes the next of a walk inside, by slice sampling along each axis in turn (Neal, 2003).
     */
    private static double[] walk(Context context, double[] walker) {
        Space space = context.space();
        for (int move = 0; move < SWEEPS * walker.length; move++) {
            int i = move % walker.length;
            double here = walker[i];
            double half = space.isDiscrete(i) ? 0.5 : 0;
            double[] ends = {space.lower()[i] - half, space.upper()[i] + half};
            do {
                double trial = ends[0] + context.random().uniform() * (ends[1] - ends[0]);
                ends[trial < here ? 0 : 1] = trial;
                boolean isShut = ends[1] - ends[0] < SHUT * (space.upper()[i] - space.lower()[i]);
                walker[i] = isShut ? here : space.isDiscrete(i) ? Math.rint(trial) : trial;
            } while (walker[i] != here && context.constraints().linearRoom(walker) < 0);
        }
        return walker.clone();
    }

    private static List<Double> key(double[] x) {
        return Arrays.stream(x).boxed().toList();
    }
}
