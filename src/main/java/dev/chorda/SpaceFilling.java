package dev.chorda;

import dev.chorda.internal.method.sampling.SpaceFillingDesign;
import dev.chorda.internal.run.Plan;

/**
 * No minimizer, but a design that begins with the start and fills the box evenly, within the cheap constraints, until
 * the budget is spent. With a {@link Journal}, later runs have its evaluations as data, and a later design adds new points.
 *
 * <pre>{@code
 * SpaceFilling.create().minimize(problem, RunOptions.builder().maxEvaluations(50).journal(file).build());
 * }</pre>
 */
public final class SpaceFilling extends Solver {
    static final String NAME = "sample";

    private SpaceFilling() {}

    /** Returns the design. It needs both bounds of every variable, and a budget. */
    public static SpaceFilling create() {
        return new SpaceFilling();
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    boolean seeksAnswer() {
        return false;
    }

    @Override
    boolean keepsLinearLimits() {
        return true;
    }

    @Override
    Plan plan() {
        return Plan.of(new SpaceFillingDesign());
    }
}
