package dev.chorda.internal.stage;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Incumbent;
import dev.chorda.internal.linalg.Matrices;
import dev.chorda.internal.linalg.RandomSource;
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
    private static final double FAINT_UNDER_CONSTRAINTS = 1e-7;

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
    private static final double MISJUDGED = 50;

    /** The test for a kink steps this share of an arm, where curvature is a millionth, but a kink still a thousandth. */
    private static final double SHORT_STEP = 1e-3;

    /** Noise calls for a longer step, but beyond this share curvature would pass for a kink. */
    private static final double LONGEST_SHORT_STEP = 0.01;

    /** The share of an arm's change by which a smooth function's slope may differ between the two lengths. */
    private static final double MISMATCH = 0.1;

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
    private boolean blocked;

    private SecondLook(Evaluator evaluator, Handover at) {
        this.evaluator = evaluator;
        this.at = at;
        space = evaluator.space();
        centre = at.centre();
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
        double faint = faintChange(evaluator, at);
        star = new Star(evaluator, at, guesses, faint, isSizable());
        model = new StarModel(evaluator, star);
        notable = notableGain(evaluator, at) + model.valueOfTolerance();
    }

    private boolean isSizable() {
        return Math.abs(centre.value())
                > Math.max(
                        FAINT_UNDER_CONSTRAINTS * Math.min(1, evaluator.gainAt(centre)),
                        CLEAR * at.noise().level());
    }

    /** Returns the claim if it stands, and otherwise what was found instead. */
    static Outcome at(Evaluator evaluator, Outcome claim) {
        Handover end = claim.end();
        Incumbent incumbent = evaluator.incumbent();
        if (!claim.ending().claimsMinimum() && claim.ending() != Ending.BREAKDOWN) {
            return claim;
        }
        if (!incumbent.isFeasible(end.centre()) || end.centre().failed()) {
            end = end.at(incumbent.sample());
        }
        if (!incumbent.isFeasible(end.centre()) || end.centre().failed()) {
            return claim.ending() == Ending.BREAKDOWN ? claim : end.ending(Ending.INFEASIBLE, Outcome.INFEASIBLE);
        }
        incumbent.settle();
        end.noise().moveTo(end.centre());
        Outcome outcome = new SecondLook(evaluator, end).judge(claim);
        if (!outcome.ending().claimsMinimum()) {
            incumbent.unsettle();
        }
        return outcome;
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
        double leftOver = evaluator.isConstrained() ? FAINT_UNDER_CONSTRAINTS * Math.abs(value) : 0;
        return Math.max(
                Math.max(faintChange(evaluator, at), leftOver),
                evaluator.settings().negligible(value));
    }

    private Outcome judge(Outcome claim) {
        recordDerivatives();
        Sample lower = wayDown();
        if (lower != null || IntStream.range(0, space.dimension()).anyMatch(i -> star.correction(i) < 1 / MISJUDGED)) {
            return goOnFrom(lower == null ? centre : lower);
        }
        if (blocked) {
            evaluator.requireService();
            return at.at(centre).ending(Ending.WALL, Outcome.WALL);
        }
        boolean vanishes = evaluator.outputs().residuals() && centre.value() <= notable;
        boolean takenForSmooth = claim.ending() != Ending.SEARCHED && claim.ending() != Ending.REFINED && !vanishes;
        if (takenForSmooth
                && !at.noise().isPresent()
                && !evaluator.isConstrained()
                && star.isFlat()
                && hasContinuous()) {
            return at.at(centre).ending(Ending.PLATEAU, Outcome.PLATEAU);
        }
        if (takenForSmooth && isRough()) {
            return kinkOrNoise();
        }
        int[] idle = star.withoutEffect();
        if (idle.length > 0 && !vanishes) {
            String names =
                    Arrays.stream(idle).limit(MAX_PAIRED).mapToObj(space::name).collect(Collectors.joining(", "));
            return at.ending(
                    Ending.NO_EFFECT,
                    names + (idle.length > MAX_PAIRED ? " and others" : "") + (idle.length == 1 ? " has" : " have")
                            + " no effect here; check that the function reads every variable, fix what it does not need, or try another start");
        }
        return at.ending(claim.ending(), claim.account());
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
        double[] saddle = lower == null ? acrossSaddle() : null;
        return saddle == null ? lower : along(saddle, 0);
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
     * A method reaches a saddle only from a start that has its symmetry, and then leaves those coordinates where they were.
     * Returns a step along the most negative curvature among them, or null if there is none.
     */
    private double @Nullable [] acrossSaddle() {
        double[] z = centre.point();
        int[] unmoved = IntStream.range(0, z.length)
                .filter(i -> star.isCentred(i) && Math.abs(z[i] - space.start()[i]) < SHORTEST_ARM * space.size(i, z))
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

    /** Revises the scales that the arms, or the way down, have shown to be wrong by decades. */
    private Outcome goOnFrom(Sample lower) {
        double[] z = lower.point();
        double[] sizes = Vectors.of(z.length, i -> {
            double size = space.size(i, centre.point());
            double move = Math.abs(z[i] - centre.point()[i]);
            if (star.correction(i) < 1 / MISJUDGED) {
                return Math.max(Math.min(Math.abs(z[i]), size), size * star.correction(i));
            }
            return Math.max(move, Math.abs(z[i])) > MISJUDGED || (star.correction(i) > MISJUDGED && move > size)
                    ? Math.max(move, Math.abs(z[i]))
                    : Double.NaN;
        });
        Handover next = at.at(lower);
        if (Arrays.stream(sizes).anyMatch(size -> size > 0)) {
            Space before = space;
            double[] resolution = at.resolution();
            next = at.at(evaluator.rescale(lower, sizes));
            next = next.resolving(resolution == null ? null : evaluator.space().from(before, resolution));
        }
        return next.ending(
                Ending.DESCENT,
                "the function still falls, but the method keeps stopping short; give scales, a log scale or bounds, or use auto");
    }

    /** Returns whether the slope over a short step belies the star's, as at a kink or under noise. */
    private boolean isRough() {
        int n = space.dimension();
        double[] multipliers = model.multipliers;
        double[] weights = Vectors.of(multipliers.length, row -> -Math.abs(multipliers[row]));
        double[] lengths = Vectors.of(n, i -> star.isCentred(i) ? star.lengths[i] : 0);
        double[] bends = Vectors.of(
                n,
                i -> StarModel.lagrangian(weights, k -> Math.abs(star.curvature(i, k))) * lengths[i] * lengths[i] / 2);
        double bend = Vectors.norm(bends) / Math.sqrt(n);
        double noise = CLEAR * (at.noise().isPresent() ? at.noise().lagrangianLevel() : Math.ulp(centre.value()));
        double share = Math.max(SHORT_STEP, noise / (MISMATCH * bend));
        if (!(bend > faintChange(evaluator, at)) || share > LONGEST_SHORT_STEP) {
            return false;
        }
        for (int ray = 0; ray < 2; ray++) {
            double[] step = new RandomSource(ray).direction(n);
            Arrays.setAll(step, i -> (centre.point()[i] + share * step[i] * lengths[i]) - centre.point()[i]);
            Sample sample = sampleAt(Vectors.plus(centre.point(), 1, step));
            if (!sample.failed()) {
                double[] there = star.valuesAt(sample.point(), sample.responses());
                double mismatch = StarModel.lagrangian(
                        multipliers,
                        k -> there[k] - star.values[k] - Vectors.dot(step, Vectors.of(n, i -> star.slope(i, k))));
                if (Math.abs(mismatch) / share
                        > Math.max(MISMATCH * bend, ROUNDINGS * faintChange(evaluator, at) * SHORT_STEP / share)) {
                    return true;
                }
            }
        }
        return false;
    }

    private Outcome kinkOrNoise() {
        if (!at.noise().isPresent() && at.noise().kind() != Noise.Kind.KINK) {
            at.noise().measure(centre);
            if (at.noise().isPresent()) {
                return at.ending(Ending.NOISE, "the function is noisy");
            }
        }
        return at.at(centre).ending(Ending.KINK, Outcome.KINK);
    }
}
