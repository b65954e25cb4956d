package dev.chorda;

import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import java.util.List;

/**
 * Stands in for a method whose run had other steps, as under an earlier release, and may have finished. Its steps cannot be replayed, and a
 * method that begins at a minimum takes long to find that out. So this claims that the run's best design is a minimum,
 * and leaves it to the second look, which every method's claim gets.
 */
final class EarlierClaim extends Solver implements Stage<Course> {
    /** A look that gains less than this share of the run's own gain has not shown the run to be unfinished. */
    private static final double NO_GAIN = 1e-9;

    /** In gradients: enough evaluations for any method to have tried a step. */
    private static final int STRETCH = 5;

    /** A run that converges gains far less than this share of its last two stretches in the later one. */
    private static final double STEADY = 1e-2;

    private final Solver method;
    private boolean isRefuted;

    EarlierClaim(Solver method) {
        this.method = method;
    }

    /** Returns whether a run is long enough to have finished, and a look around one design can judge it. */
    static boolean suits(Solver method, Problem problem, long evaluations) {
        return evaluations > 2L * problem.dimension() + 2
                && !(method instanceof Global || method instanceof SpaceFilling)
                && problem.outputs.objectiveCount() == 1
                && !problem.uncertainty.isStated();
    }

    @Override
    public Outcome run(Course course, Handover from) {
        List<Sample> earlier = course.archive().since(0).stream()
                .filter(sample -> sample.number() < 0 && !sample.failed())
                .toList();
        earlier.stream().findFirst().ifPresent(course::start); // Gains are measured from where that run began.
        double[] values = earlier.stream()
                .mapToDouble(sample -> course.shortfall(sample) == 0 ? sample.value() : Double.POSITIVE_INFINITY)
                .toArray();
        Sample best = course.archive().best();
        double gain = course.gainAt(best);
        double negligible = course.settings().negligible(best.value());
        int gradient = course.dimension() + 1;
        // A method that fits its models to the earlier evaluations confirms a minimum for less than a look costs.
        // And no look can judge a discrete choice.
        boolean needsNoLook =
                method.plan().readsArchive(course) || course.space().hasDiscrete();
        isRefuted = !(bestBefore(values, needsNoLook ? 2 * gradient : 0) - best.value() <= negligible + NO_GAIN * gain)
                || wasCreeping(values, STRETCH * gradient, negligible + NO_GAIN * Math.min(1, gain));
        Handover at = from.at(best.failed() ? from.centre() : best);
        at.start(course);
        return isRefuted || needsNoLook
                ? at.ending(Ending.DESCENT, "the method has to go on")
                : at.ending(
                        at.noise().isPresent() ? Ending.NOISE_FLOOR : Ending.RESOLVED,
                        "a second look confirms the minimum that an earlier run found");
    }

    /** Returns the least value but for the last few. */
    private static double bestBefore(double[] values, int last) {
        return Arrays.stream(values, 0, Math.max(0, values.length - last)).min().orElse(Double.NaN);
    }

    /** A look can miss the floor of a narrow valley. But a run that was cut short on one was still gaining steadily. */
    private static boolean wasCreeping(double[] values, int stretch, double noGain) {
        if (values.length < 4 * stretch) {
            return false;
        }
        double best = bestBefore(values, 0);
        double lately = bestBefore(values, stretch) - best;
        return lately > noGain && lately > STEADY * (bestBefore(values, 2 * stretch) - best);
    }

    /** Returns whether the run has been shown to be unfinished. */
    boolean isRefuted() {
        return isRefuted;
    }

    @Override
    public void check(String name, Course course) {
        method.plan().check(name, course);
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public String name() {
        return method.name();
    }

    @Override
    int revision() {
        return method.revision();
    }

    @Override
    Plan plan() {
        return Plan.table().begin(Condition.ALWAYS, this, "an earlier run may have finished");
    }

    @Override
    boolean keepsLinearLimits() {
        return method.keepsLinearLimits();
    }

    @Override
    Settings adjusted(Settings given) {
        return method.adjusted(given);
    }
}
