package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.numerics.subproblem.Quadratic;
import dev.chorda.internal.problem.Sample;
import java.util.List;

/**
 * A quadratic model of the objective, in steps from the centre of a sample set. Every change of the set goes through
 * it, so that it goes on interpolating.
 */
public interface SetModel extends Quadratic {
    SampleSet set();

    /** Starts anew from these samples. It returns false if they do not span the space. */
    boolean restart(Sample centre, List<Sample> samples, Metric metric);

    /**
     * Factorizes the set anew around its centre, and stretches the metric a little towards the model's own shape.
     *
     * @param power of the curvatures by which the axes are divided; ½ would go all the way
     * @return false if the samples no longer span the space
     */
    boolean rebuild(double power);

    /**
     * Takes the candidate that the set last probed into a slot.
     *
     * @param step from the centre to the sample
     * @return the sample's value less the model's prediction of it
     */
    double include(int slot, Sample sample, double[] step, boolean asCentre);

    /** Lets a point go. */
    void drop(int slot);
}
