package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.Axis;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Program;
import dev.chorda.internal.surrogate.Site;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The problem as separable models see it: axes on which power laws are straight, and a list of functions. The goal is
 * the largest of the first ones, and the others are the rows of the ranking.
 */
public final class Layout {
    /** A lower bound below this share of the start stands for 0, to which a logarithm would crawl and never return. */
    private static final double NEAR_ZERO = 1e-3;

    /** A step across a tenth of a wider range than this, in logarithms, would be too long. */
    private static final double LONGEST_LOG_RANGE = 3;

    private final Context context;
    private final Cloud cloud;
    private final Program program;
    private final List<Node> goals;
    private final List<Axis> axes;
    private final int firstCheap;
    private final boolean goalIsCheap;

    /** Takes the number of the function's outputs. */
    public Layout(Cloud cloud, int width) {
        this.cloud = cloud;
        context = cloud.context;
        program = Program.of(context, width);
        goals = program.goal().parts(1);
        firstCheap = goals.size() + program.firstCheapRow();
        goalIsCheap = Arrays.stream(program.goal().inputs())
                .allMatch(input -> input < context.space().variables().size());
        axes = IntStream.range(0, cloud.dimension())
                .mapToObj(i -> unshifted(cloud.axis(i)))
                .toList();
    }

    private static Axis unshifted(Axis axis) {
        Variable variable = axis.variable();
        if (axis.shape() != Axis.Shape.LOGARITHMIC || variable.lower() < NEAR_ZERO * variable.start()) {
            return axis;
        }
        double range = StrictMath.log(variable.upper() / variable.lower());
        return new Axis(variable, Axis.Shape.LOGARITHMIC, 0, Math.min(range, LONGEST_LOG_RANGE));
    }

    public List<Axis> axes() {
        return axes;
    }

    public int count() {
        return goals.size() + context.ranking().count();
    }

    public int goalCount() {
        return goals.size();
    }

    /** Returns the goal, given the value of every function. */
    public double goal(double[] values) {
        return Arrays.stream(values, 0, goals.size()).max().orElseThrow();
    }

    public boolean isGoal(int function) {
        return function < goals.size();
    }

    /** Returns whether a function costs no evaluation. */
    public boolean isCheap(int function) {
        return function >= firstCheap || (goalIsCheap && isGoal(function));
    }

    /** Returns the formulas of the goal's parts and of the simulated rows. */
    public List<Node> simulated() {
        return Stream.concat(
                        goals.stream(),
                        program.rows().stream().limit(program.firstCheapRow()).map(Optional::orElseThrow))
                .toList();
    }

    /** Returns the limit of a row on the side 1 or -1. */
    public double limit(int function, int side) {
        return (side > 0 ? program.upper() : program.lower())[function - goals.size()];
    }

    /** Returns the limit of a row that is further from 0 on the side of a value, or else the other one. */
    double farLimit(int function, double value) {
        int side = value > 0 ? 1 : -1;
        return Double.isFinite(limit(function, side)) ? limit(function, side) : limit(function, -side);
    }

    /** Returns whether a row is written as a margin, so that its size says nothing. */
    boolean hasZeroLimit(int function) {
        return !isGoal(function) && farLimit(function, 1) == 0;
    }

    /** Returns 1 if a function should be small, -1 if it should be large, and 0 if it lies between limits. */
    int side(int function) {
        return isGoal(function)
                ? 1
                : (Double.isFinite(limit(function, 1)) ? 1 : 0) - (Double.isFinite(limit(function, -1)) ? 1 : 0);
    }

    public double violation(int function, double value) {
        return program.violation(function - goals.size(), value);
    }

    public Observation observe(Sample sample) {
        Site site = cloud.site(sample);
        double[] place = Vectors.of(site.x.length, i -> axes.get(i).coordinate(site.x[i]));
        if (sample.failed()) {
            return new Observation(sample, site.x, place, new double[0]);
        }
        double[] inputs = site.inputs();
        double[] parts = Vectors.of(
                goals.size(),
                k -> goals.size() == 1 ? sample.value() : goals.get(k).value(inputs));
        double[] values = Vectors.join(parts, site.limited());
        return new Observation(sample, site.x, place, Vectors.isFinite(values) ? values : new double[0]);
    }

    /** Returns the values at a point near an evaluation. Only those of the cheap functions are new. */
    public double[] cheapValues(Observation near, double[] point) {
        double[] values = near.values().clone();
        double[] x = context.space().toUser(point);
        for (int k = 0; goalIsCheap && k < goals.size(); k++) {
            values[k] = goals.get(k).value(x);
        }
        System.arraycopy(context.constraints().values(point), 0, values, firstCheap, values.length - firstCheap);
        return values;
    }

    /** Returns the point, in the run's coordinates, that some changes along the axes lead to. */
    public double[] point(Observation from, double[] changes) {
        return cloud.inSpace(Vectors.of(changes.length, i -> axes.get(i).moved(from.x()[i], changes[i])));
    }
}
