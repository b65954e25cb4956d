package dev.chorda.internal.method.bayes;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Says where to evaluate next, from all that the archive holds and from what is still running. It needs a value there. */
public final class Advisor {
    /**
     * The logarithm of the odds against a place on a face of the box. The processes know least there, and would spend
     * most of a small budget in corners. A gain that they are sure of outweighs it.
     */
    private static final double AGAINST_FACES = 1.5;

    /** For each variable: the evaluations after which those odds fade. */
    private static final int WARY = 4;

    /** Much of a front lies on faces, so there the odds are lower. */
    private static final double AGAINST_FACES_OF_FRONT = 0.5;

    /** Of a range: the move down the mean's slope, around which some candidates are drawn. */
    private static final double DOWNHILL = 0.05;

    /** For each variable: the evaluations nearest to the leader, of which a close-up is made. */
    private static final int CLOSE_UP = 3;

    /** Of the ranges: a wider close-up shows nothing new, and a narrower one only what the local models do. */
    private static final double WIDEST_CLOSE_UP = 0.4;

    private static final double NARROWEST_CLOSE_UP = 1e-4;

    final Beliefs beliefs;
    private final Context context;
    private final Cube cube;
    private final BitSet random;
    private double promise = Double.POSITIVE_INFINITY;

    /** Takes which responses differ between calls at one point. */
    public Advisor(Context context, BitSet random) {
        this(context, random, new Cube(context.space()));
    }

    private Advisor(Context context, BitSet random, Cube cube) {
        this.context = context;
        this.random = random;
        this.cube = cube;
        beliefs = new Beliefs(context, cube, random);
    }

    /**
     * Returns an advisor for the surroundings of the leader alone, or this one if they are too wide or too narrow. No one
     * kernel suits both a box and a well within it (Eriksson et al., 2019).
     */
    public Advisor closeUp() {
        beliefs.update();
        Observations.Row leader = beliefs.leader();
        double reach = context.archive().since(0).stream()
                .mapToDouble(sample -> Cube.separation(cube.place(sample.point()), leader.place()))
                .sorted()
                .skip(CLOSE_UP * (context.dimension() + 1L))
                .findFirst()
                .orElse(1);
        return NARROWEST_CLOSE_UP < reach && reach < WIDEST_CLOSE_UP
                ? new Advisor(context, random, cube.around(leader.sample().point(), 1.001 * reach))
                : this;
    }

    /**
     * Returns the point with the largest expected gain, or null if it finds no new one.
     *
     * @param ambition in spreads of the objective: the gain that does not count. The larger, the further afield it looks
     */
    public double @Nullable [] improving(List<double[]> running, double ambition) {
        List<double[]> pending = await(running);
        Candidates.Candidate best = search(Acquisition.improvement(beliefs, pending, ambition), pending);
        if (best != null && ambition == 0) {
            double stretch = beliefs.objectives
                    .get(0)
                    .warp()
                    .stretchAt(beliefs.leader().sample().value());
            promise = beliefs.hasFeasible() ? stretch * StrictMath.exp(best.worth()) : Double.POSITIVE_INFINITY;
        }
        return best == null ? null : best.point();
    }

    /** Returns a point that is likely to work and is remote from all others, or null if it finds none. */
    public double @Nullable [] exploring(List<double[]> running) {
        List<double[]> pending = await(running);
        Candidates.Candidate best = search(Acquisition.remoteness(beliefs, pending), pending);
        return best == null ? null : best.point();
    }

    /** Returns the point that tells most about where a noisy objective is lowest, or null if it finds none. */
    double @Nullable [] informing(List<double[]> running) {
        List<double[]> pending = await(running);
        if (!beliefs.hasFeasible()) {
            return improving(running, 0);
        }
        Candidates.Candidate best = search(Acquisition.knowledge(beliefs, cube, context.random()), pending);
        return best == null ? null : best.point();
    }

    private List<double[]> await(List<double[]> running) {
        List<double[]> pending =
                running.stream().filter(cube::contains).map(cube::place).toList();
        beliefs.update();
        beliefs.await(pending);
        return pending;
    }

    private Candidates.@Nullable Candidate search(ToDoubleFunction<double[]> worth, List<double[]> pending) {
        Collection<Sample> front = context.archive().front().members();
        double fading =
                Math.min(1, Vectors.square(WARY * (context.dimension() + 1.0) / beliefs.observations.valued.size()));
        double odds = front.isEmpty() ? fading * AGAINST_FACES : AGAINST_FACES_OF_FRONT;
        return new Candidates(
                        context,
                        cube,
                        place -> worth.applyAsDouble(place) - odds * cube.facesAt(place),
                        place -> random.isEmpty()
                                && (beliefs.observations.has(place)
                                        || pending.stream().anyMatch(other -> Arrays.equals(place, other))))
                .search(
                        front.isEmpty()
                                ? downhill()
                                : front.stream().map(Sample::point).toList());
    }

    /** Returns the leader, and a point down the slope of the mean from it, which random moves in many variables would miss. */
    private List<double[]> downhill() {
        Observations.Row leader = beliefs.leader();
        double[] slope = beliefs.objectives.get(0).emulator().gradient(leader.place());
        double[] point = leader.sample().point();
        return Vectors.maxNorm(slope) > 0
                ? List.of(point, point, cube.moved(point, -DOWNHILL / Vectors.maxNorm(slope), slope))
                : List.of(point);
    }

    /** Returns the gain that it last expected with no ambition: of the objective, or as a share of the front's box. */
    public double promise() {
        return promise;
    }
}
