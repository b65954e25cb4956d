package dev.chorda.internal.stage;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Incumbent;
import dev.chorda.internal.evaluation.Penalties;
import dev.chorda.internal.linalg.Matrices;
import dev.chorda.internal.linalg.SymmetricEigen;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.noise.Noise;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tries to refute a claim of a minimum, in about 2n + 2 evaluations, with nothing that the method believed. It lays a
 * {@link Star} around the point, follows any way down that this shows, and then asks whether the star could be trusted: a
 * kink, a plateau, a wall of failures or unnoticed noise all stop a method that takes the function to be smooth.
 */
public final class SecondLook {
    /** In deviations of the noise: a difference that luck does not explain. */
    static final double CLEAR = 8;

    /** A change of less than this share of a value is no effect, and no gain. */
    static final double FAINT = 1e-10;

    /** Under constraints the value changes in the first order of a step, so the methods leave more. */
    static final double FAINT_UNDER_CONSTRAINTS = 1e-7;

    /** A value that is this share of its fall from the start, and of 1, is as good as 0. */
    private static final double VANISHING = 1e-12;

    /** What a long computation in double precision may lose, in roundings. */
    private static final double ROUNDINGS = 1e3;

    /** Of a coordinate's size: far above the methods' own accuracy, and short enough for a parabola to fit. */
    private static final double SHORTEST_ARM = 0x1p-13;

    private static final double LONGEST_ARM = 0x1p-3;

    /** A way down is followed by steps that grow by this factor, far enough to cross 36 decades. */
    private static final double GROWTH = 4;

    private static final int MAX_GROWTHS = 60;

    /** The star ignores coupling, so its step may be too long. It is shortened this often. */
    private static final int MAX_SHORTENINGS = 2;

    /** A move of this many times the caller's resolution is one that they care about. */
    private static final double RESOLVED = 10;

    /** A scale that is wrong by this factor is revised. */
    static final double MISJUDGED = 50;

    /** An arm that changes the value by this many times its size, or by this share of all that was gained, is too long. */
    private static final double OUT_OF_PROPORTION = 1e3;

    private static final double SHARE_OF_GAIN = 0.03;

    /** An arm is shortened only if its effect is this many times a faint one, so that some is left. */
    private static final double AMPLE = 1e5;

    /** The edge of a plateau is sought by this many halvings. */
    private static final int HALVINGS = 16;

    /** The test for a saddle takes an evaluation for each pair of up to this many coordinates. */
    private static final int MAX_PAIRED = 8;

    private final Evaluator evaluator;
    private final Space space;
    private final Handover at;
    private final Sample centre;
    private final double armShare;
    private final Star star;
    private final StarModel model;
    private final double notable;

    /** Whether the way down fails at every length. */
    private boolean blocked;

    private Sample lowest;

    private SecondLook(Evaluator evaluator, Handover at) {
        this.evaluator = evaluator;
        this.at = at;
        space = evaluator.space();
        centre = at.centre();
        lowest = centre;
        double gain = evaluator.gainAt(centre);
        double noise = Math.max(at.noise().isPresent() ? at.noise().lagrangianLevel() : 0, Math.ulp(centre.value()));
        double relative = noise / Math.max(gain > 0 && !at.noise().isPresent() ? 0 : Math.abs(centre.value()), gain);
        // A power of two, so that a later run of the same study finds its arms in the archive.
        armShare =
                Vectors.clamp(Math.scalb(1.0, Math.getExponent(StrictMath.cbrt(relative))), SHORTEST_ARM, LONGEST_ARM);
        double[] resolution = at.resolution();
        double[] guesses = Vectors.of(
                space.dimension(),
                i -> Math.max(armShare * space.size(i, centre.point()), resolution == null ? 0 : resolution[i]));
        double visible = Math.max(faintChange(evaluator, at), leftOver(evaluator, centre.value()));
        star = new Star(evaluator, at, guesses, visible, Math.max(AMPLE * visible, excessiveChange(gain)));
        model = new StarModel(evaluator, star);
        notable = notableGain(evaluator, at) + model.valueOfTolerance();
    }

    private double excessiveChange(double gain) {
        double size = Math.abs(centre.value());
        boolean isSizable = size > FAINT_UNDER_CONSTRAINTS * Math.min(1, gain);
        return Math.min(
                isSizable ? OUT_OF_PROPORTION * size : Double.POSITIVE_INFINITY,
                gain > 0 ? SHARE_OF_GAIN * gain : Double.POSITIVE_INFINITY);
    }

    /** Returns the claim if it stands, and otherwise what was found instead. */
    static Outcome at(Evaluator evaluator, Outcome claim) {
        Handover end = claim.end();
        Incumbent incumbent = evaluator.incumbent();
        Ending ending = claim.ending();
        if (!ending.claimsMinimum() && ending != Ending.BREAKDOWN && ending != Ending.INFEASIBLE) {
            return claim;
        }
        boolean isBeaten = !evaluator.isConstrained()
                && !end.noise().isPresent()
                && incumbent.sample().value() < end.centre().value();
        if (isBeaten || !incumbent.isFeasible(end.centre()) || end.centre().failed()) {
            end = end.at(incumbent.sample());
        }
        if (!incumbent.isFeasible(end.centre())) {
            return FeasibilityLook.at(evaluator, end);
        }
        if (end.centre().failed()) {
            return claim;
        }
        if (ending == Ending.SEARCHED && Penalties.isWall(end.centre().value())) {
            return end.ending(Ending.PLATEAU, Outcome.PLATEAU);
        }
        int[] gone = evaluator.runOff().coordinates();
        if (gone.length > 0) {
            return end.ending(
                    Ending.RUN_OFF,
                    names(evaluator.space(), gone) + (gone.length == 1 ? " runs" : " run")
                            + " off, so the best fit seems to be a limit of the model; simplify it, add bounds, or try another start");
        }
        if (evaluator.runOff().crawls()) {
            return end.ending(
                    Ending.RUN_OFF,
                    "the fit crawls along a valley that hardly falls, so the data do not determine its parameters; fix or bound some, or try another start");
        }
        incumbent.settle();
        end.noise().moveTo(end.centre());
        if (ending.claimsMinimum() && !end.noise().isPresent() && vanishes(evaluator, end, 0)) {
            return end.ending(ending, "the residuals vanish");
        }
        Outcome outcome = new SecondLook(evaluator, end).judge(claim);
        if (!outcome.ending().claimsMinimum()) {
            incumbent.unsettle();
        }
        return outcome;
    }

    static Star starAt(Evaluator evaluator, Handover at) {
        return new SecondLook(evaluator, at).star;
    }

    /** A sum of squares that is as good as 0 has no way down. */
    private static boolean vanishes(Evaluator evaluator, Handover at, double margin) {
        return evaluator.outputs().residuals() && at.centre().value() <= Math.max(margin, faintChange(evaluator, at));
    }

    private static double leftOver(Evaluator evaluator, double value) {
        return evaluator.isConstrained() ? FAINT_UNDER_CONSTRAINTS * Math.abs(value) : 0;
    }

    private static double faintChange(Evaluator evaluator, Handover at) {
        double value = at.centre().value();
        double gain = evaluator.gainAt(at.centre());
        double noise = at.noise().isPresent() ? CLEAR * at.noise().lagrangianLevel() : 0;
        return Math.max(
                Math.max(noise, ROUNDINGS * Math.ulp(value)),
                Math.max(FAINT * Math.min(Math.abs(value), gain), VANISHING * Math.min(1, gain)));
    }

    /** Returns the least gain that refutes a claim. */
    static double notableGain(Evaluator evaluator, Handover at) {
        double value = at.centre().value();
        return Math.max(
                Math.max(faintChange(evaluator, at), leftOver(evaluator, value)),
                evaluator.settings().negligible(value));
    }

    private Outcome judge(Outcome claim) {
        recordDerivatives();
        Sample lower = wayDown();
        double[] sizes = revisedSizes(lower == null ? centre : lower);
        if (lower != null || Arrays.stream(sizes).anyMatch(size -> size > 0)) {
            return rescaled(evaluator, at.at(lower == null ? lowest : lower), sizes)
                    .ending(Ending.DESCENT, Outcome.DESCENT);
        }
        if (blocked || (star.touchesWall() && model.decrease > notable && claim.ending() != Ending.SEARCHED)) {
            evaluator.requireService();
            return at.at(centre).ending(Ending.WALL, Outcome.WALL);
        }
        boolean vanishes = vanishes(evaluator, at, notable);
        boolean takenForSmooth = claim.ending() != Ending.SEARCHED && !vanishes;
        // Under constraints a constant objective asks only for a feasible point.
        if (takenForSmooth
                && !at.noise().isPresent()
                && (!evaluator.isConstrained() || Penalties.looksTyped(centre.value()))
                && star.isFlat()
                && hasContinuous()) {
            return at.at(centre).ending(Ending.PLATEAU, Outcome.PLATEAU);
        }
        if (takenForSmooth
                && (isBelied() || new KinkTest(evaluator, star, blurs(claim), this::sampleAt).findsRoughness())) {
            return kinkOrNoise();
        }
        int[] idle = star.withoutEffect();
        if (idle.length > 0 && !vanishes) {
            return at.ending(
                    Ending.NO_EFFECT,
                    names(space, idle) + (idle.length == 1 ? " has" : " have")
                            + " no effect here; check that the function reads every variable, fix what it does not need, or try another start");
        }
        return at.ending(claim.ending(), claim.account());
    }

    private static String names(Space space, int[] coordinates) {
        return Arrays.stream(coordinates)
                        .limit(MAX_PAIRED)
                        .mapToObj(space::name)
                        .collect(Collectors.joining(", "))
                + (coordinates.length > MAX_PAIRED ? " and others" : "");
    }

    /** No way down was found. If the star shows a long and clear slope all the same, the function is not what it seems. */
    private boolean isBelied() {
        return model.isCutShort
                && model.decrease > CLEAR * notable
                && lowest.value() > centre.value() - model.decrease / GROWTH;
    }

    private boolean hasContinuous() {
        return Vectors.maxNorm(star.lengths) > 0;
    }

    private void recordDerivatives() {
        if (evaluator.incumbent().multipliers() == null && evaluator.isConstrained()) {
            evaluator.incumbent().price(model.multipliers);
        }
        evaluator.findings().recordBoundMultipliers(space.gradientToUser(centre.point(), model.boundMultipliers));
        OutputMap outputs = evaluator.outputs();
        if (outputs.residuals()
                && evaluator.findings().jacobian() == null
                && !at.noise().isPresent()) {
            double[][] jacobian = star.jacobian(centre.responses().length - outputs.constraintCount());
            if (jacobian != null) {
                evaluator.findings().recordJacobian(jacobian);
            }
        }
    }

    /** Returns a sample that is notably better and notably far, or null. */
    private @Nullable Sample wayDown() {
        // A gain that is too small over a few arms may be the beginning of a long slope.
        double least = at.noise().isPresent()
                ? notable / 2
                : Math.min(notable, faintChange(evaluator, at)) + notable / (GROWTH * GROWTH * GROWTH);
        Sample lower =
                model.decrease > least ? along(model.step, model.decrease > notable ? MAX_SHORTENINGS : 0) : null;
        double[] arm = lower == null ? star.lowestArm(model::merit, notable) : null;
        lower = arm == null ? lower : along(arm, 0);
        double[] slope = lower == null ? downLongSlope() : null;
        lower = slope == null ? lower : along(slope, 0);
        double[] edge = lower == null ? offPlateau() : null;
        lower = edge == null ? lower : along(edge, 0);
        double[] saddle = lower == null ? acrossSaddle() : null;
        return saddle == null ? lower : along(saddle, 0);
    }

    /**
     * Under a loose tolerance nothing is notable within reach of the arms. Returns a step along the coordinate whose parabola
     * falls furthest, if that fall is notable, and otherwise null.
     */
    private double @Nullable [] downLongSlope() {
        if (evaluator.isConstrained() || evaluator.settings().negligible(centre.value()) < notable) {
            return null;
        }
        double[] falls = Vectors.of(
                space.dimension(),
                i -> star.isCentred(i) && star.change(i, 0) > faintChange(evaluator, at)
                        ? Vectors.square(star.slope(i, 0)) / (2 * Math.max(star.curvature(i, 0), Double.MIN_NORMAL))
                        : 0);
        int i = Vectors.indexOfLargest(falls);
        if (!(falls[i] > 2 * notable)) {
            return null;
        }
        double[] step = new double[falls.length];
        step[i] = -2 * notable / star.slope(i, 0);
        return step;
    }

    private @Nullable Sample along(double[] step, int shortenings) {
        Sample best = centre;
        double length = 1;
        int failures = 0;
        for (int trial = 0; trial <= shortenings && best.number() == centre.number(); trial++, length /= GROWTH) {
            Sample sample = sampleAt(Vectors.plus(centre.point(), length, step));
            failures += sample.failed() && sample.number() != 0 ? 1 : 0;
            best = merit(sample) < merit(centre) ? sample : centre;
        }
        blocked |= failures > MAX_SHORTENINGS;
        for (int growth = 0; growth < MAX_GROWTHS && best.number() != centre.number(); growth++) {
            double[] move = Vectors.plus(best.point(), -1, centre.point());
            Sample sample = sampleAt(Vectors.plus(centre.point(), GROWTH, move));
            if (!(merit(sample) < merit(best))) {
                break;
            }
            best = sample;
        }
        lowest = merit(best) < merit(lowest) ? best : lowest;
        return merit(best) < merit(centre) - notable && isFar(best) ? best : null;
    }

    private Sample sampleAt(double[] point) {
        space.clamp(point);
        Sample known = at.noise().isRandom() ? null : evaluator.archive().at(point);
        return known != null
                ? known
                : evaluator.constraints().admits(point)
                        ? evaluator.sampler().evaluate(point)
                        : Sample.unevaluated(point);
    }

    private double merit(Sample sample) {
        return sample.failed() ? Double.NaN : model.merit(star.valuesAt(sample.point(), sample.responses()));
    }

    private boolean isFar(Sample sample) {
        double[] resolution = at.resolution();
        return resolution == null
                || IntStream.range(0, resolution.length)
                        .anyMatch(i -> Math.abs(sample.point()[i] - centre.point()[i])
                                > RESOLVED * resolution[i] * Math.min(1, star.correction(i)));
    }

    /**
     * A coordinate that changes nothing on one side, and much on the other, has stepped over whatever lies at the plateau's
     * edge. Returns a step to a lower point there, or null if halving finds none.
     */
    private double @Nullable [] offPlateau() {
        int[] stranded = IntStream.range(0, space.dimension())
                .filter(i -> star.offsetBeyondPlateau(i) != 0)
                .limit(MAX_PAIRED)
                .toArray();
        for (int i : stranded) {
            double level = 0;
            double beyond = star.offsetBeyondPlateau(i);
            for (int halving = 0; halving < HALVINGS; halving++) {
                double[] step = new double[space.dimension()];
                step[i] = (level + beyond) / 2;
                double rise = merit(sampleAt(Vectors.plus(centre.point(), 1, step))) - merit(centre);
                if (rise < -notable) {
                    return step;
                }
                level = rise <= notable ? step[i] : level;
                beyond = rise <= notable ? beyond : step[i];
            }
        }
        return null;
    }

    /**
     * A method reaches a saddle only from a start that has its symmetry, and then leaves those coordinates where they were.
     * Returns a step along the most negative curvature among them, or null if there is none.
     */
    private double @Nullable [] acrossSaddle() {
        double[] z = centre.point();
        int[] unmoved = IntStream.range(0, z.length)
                .filter(i -> star.isCentred(i)
                        && Math.abs(z[i] - space.start()[i])
                                < Math.max(star.lengths[i], SHORTEST_ARM * space.size(i, z)))
                .limit(MAX_PAIRED)
                .toArray();
        int count = unmoved.length;
        if (count < 2 || centre.number() < 0 || Vectors.maxNorm(model.multipliers) > 0) {
            return null;
        }
        double[][] hessian = new double[count][count];
        for (int a = 0; a < count; a++) {
            int i = unmoved[a];
            hessian[a][a] = star.curvature(i, 0) * Vectors.square(star.lengths[i]);
            for (int b = 0; b < a; b++) {
                int j = unmoved[b];
                double[] corner = z.clone();
                corner[i] += star.lengths[i];
                corner[j] += star.lengths[j];
                double linear = star.slope(i, 0) * star.lengths[i] + star.slope(j, 0) * star.lengths[j];
                hessian[a][b] =
                        sampleAt(corner).value() - centre.value() - linear - (hessian[a][a] + hessian[b][b]) / 2;
            }
        }
        Matrices.mirrorLower(hessian);
        SymmetricEigen eigen = SymmetricEigen.of(hessian).orElse(null);
        int lowest = eigen == null ? 0 : Vectors.indexOfLargest(Vectors.of(count, a -> -eigen.values()[a]));
        if (eigen == null || eigen.values()[lowest] > -faintChange(evaluator, at)) {
            return null;
        }
        double[] step = new double[z.length];
        for (int a = 0; a < count; a++) {
            step[unmoved[a]] = eigen.vectors()[lowest][a] * star.lengths[unmoved[a]];
        }
        return step;
    }

    /** Returns each coordinate's scale if the arms, or the way down, have shown it to be wrong by decades; otherwise NaN. */
    private double[] revisedSizes(Sample lower) {
        double[] z = lower.point();
        return Vectors.of(z.length, i -> {
            double shown = star.correction(i) < 1
                    ? star.lengths[i] / armShare
                    : space.size(i, centre.point()) * star.correction(i);
            if (star.correction(i) < 1) {
                return shown < 1 / MISJUDGED ? shown : Double.NaN;
            }
            double move = Math.abs(z[i] - centre.point()[i]);
            boolean mayHaveMisled = star.correction(i) > MISJUDGED
                    && star.offsetBeyondPlateau(i) == 0
                    && (Math.abs(model.step[i]) > star.lengths[i]
                            || (shown > MISJUDGED * MISJUDGED && star.isCentred(i)));
            double size = Math.max(move, mayHaveMisled ? shown : 0);
            return size > MISJUDGED ? size : Double.NaN;
        });
    }

    /** Returns a handover in new scales. A size that is not positive keeps the scale. */
    static Handover rescaled(Evaluator evaluator, Handover at, double[] sizes) {
        if (Arrays.stream(sizes).noneMatch(size -> size > 0)) {
            return at;
        }
        Space before = evaluator.space();
        double[] resolution = at.resolution();
        return at.at(evaluator.rescale(
                        at.centre(), Vectors.of(sizes.length, i -> sizes[i] > 0 ? sizes[i] : Double.NaN)))
                .resolving(resolution == null ? null : evaluator.space().from(before, resolution));
    }

    /** Returns the differences of the objective and the constraints that say nothing. Averaging has coped with any kink. */
    private double[] blurs(Outcome claim) {
        double[] levels = at.noise().ofSimulation().levels();
        double factor = claim.ending() == Ending.REFINED && at.noise().isRandom() ? Double.POSITIVE_INFINITY : CLEAR;
        return Vectors.of(star.values.length, k -> {
            double rounding = k == 0 && !at.noise().isPresent()
                    ? faintChange(evaluator, at)
                    : ROUNDINGS * Math.ulp(star.values[k]);
            return k < levels.length && at.noise().isPresent() && levels[k] > 0 ? factor * levels[k] : rounding;
        });
    }

    private Outcome kinkOrNoise() {
        if (at.needsNoLevel(evaluator) && !at.noise().findsRandomNoise(centre)) {
            return at.at(centre)
                    .ending(
                            Ending.KINK,
                            "the function has a kink here, or is rough at the final radius; auto can go further");
        }
        if (!at.noise().isPresent() && at.noise().kind() != Noise.Kind.KINK) {
            at.noise().measure(centre);
            if (at.noise().isPresent()) {
                return at.ending(Ending.NOISE, "the function is noisy");
            }
        }
        return at.at(centre).ending(Ending.KINK, Outcome.KINK);
    }
}
