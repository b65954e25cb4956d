package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Digits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Roughness;
import dev.chorda.internal.surrogate.Site;
import dev.chorda.internal.surrogate.separable.Layout;
import dev.chorda.internal.surrogate.separable.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The noise in each function of a large problem, from its printed digits and from a short line of points. It steers the
 * sweeps and the steps. The run measures for itself whatever a claim rests on.
 */
final class Scatter {
    /** Along the axes: so short that a smooth function is a parabola to eight digits. */
    private static final double SPACING = 1e-3;

    /** The first points show whether there is noise, and all of them give its level. */
    private static final int FIRST_POINTS = 3;

    private static final int POINTS = 7;

    /** Of a function's change over a unit of the axes: scatter that its third derivative explains. */
    private static final double SMOOTH = 1e-7;

    /** Two estimates of one level from so few points are seldom further apart than this factor. */
    private static final double SAME_LEVEL = 2.5;

    private final Cloud cloud;
    private final Layout layout;
    private final Roughness roughness;
    private final List<Node> simulated;
    private final double[] measured;

    /** The last digit of each function that stood still along the line, as a share of its value. */
    private final double[] hidden;

    private boolean isRough;

    Scatter(Cloud cloud, Layout layout, Roughness roughness) {
        this.cloud = cloud;
        this.layout = layout;
        this.roughness = roughness;
        simulated = layout.simulated();
        measured = new double[layout.count()];
        hidden = new double[layout.count()];
    }

    /** Returns whether there is noise beyond the printed digits. */
    boolean isRough() {
        return isRough;
    }

    /** Returns the standard deviation of each function at a point. */
    double[] levelsAt(Observation point) {
        Site site = cloud.site(point.sample());
        roughness.follow(site);
        double[] printed = roughness.through(simulated, site);
        return Vectors.of(measured.length, j -> Math.max(measured[j], j < printed.length ? printed[j] : 0));
    }

    /** Returns the noise as a share of the values: that of the goal or of a typical limit, whichever is more. */
    double shareAt(Observation point) {
        double[] levels = levelsAt(point);
        double[] shares = Vectors.of(
                simulated.size(),
                j -> point.values()[j] == 0 ? 0 : Math.max(hidden[j], levels[j] / Math.abs(point.values()[j])));
        return Math.max(shares[0], Vectors.median(Arrays.copyOfRange(shares, 1, shares.length)));
    }

    /** Evaluates a short line from a point. Returns false if all of it fails. */
    boolean measureAt(Observation centre) {
        Observation anchor =
                cloud.context.constraints().isHemmedIn(centre.sample().point())
                        ? layout.observe(FeasibleStart.evaluatedInside(cloud.context, centre.sample()))
                        : centre;
        double[] direction = cloud.context.random().direction(cloud.dimension());
        double[] stride = Vectors.of(direction.length, i -> {
            Variable variable = layout.axes().get(i).variable();
            double x = anchor.x()[i];
            double reach = layout.axes().get(i).moved(x, Math.copySign(POINTS * SPACING, direction[i]));
            boolean hasRoom = variable.lower() < reach && reach < variable.upper();
            return variable.isDiscrete() ? 0 : Math.copySign(SPACING, hasRoom ? direction[i] : -direction[i]);
        });
        if (Vectors.maxNorm(stride) == 0) {
            return true;
        }
        Map<Integer, Observation> line = new TreeMap<>(Map.of(0, anchor));
        long before = cloud.context.evaluator().count();
        extend(line, anchor, stride, 1, FIRST_POINTS);
        if (isRough || line.size() <= FIRST_POINTS || Vectors.maxNorm(scatters(line)) > 0) {
            extend(line, anchor, stride, FIRST_POINTS + 1, POINTS);
        }

        pool(scatters(line), anchor.values());
        for (int j = 0; j < simulated.size(); j++) {
            int function = j;
            double value = anchor.values()[j];
            boolean isStill = line.values().stream().allMatch(point -> point.values()[function] == value);
            hidden[j] = isStill ? Digits.shareOfLastIn(value) : 0;
        }
        return line.size() > 1 || cloud.context.evaluator().count() == before;
    }

    private void extend(Map<Integer, Observation> line, Observation anchor, double[] stride, int first, int last) {
        Context context = cloud.context;
        double[][] points = IntStream.rangeClosed(first, last)
                .mapToObj(k -> layout.point(anchor, Vectors.plus(new double[stride.length], k, stride)))
                .takeWhile(context.constraints()::admits)
                .toArray(double[][]::new);
        Sample[] samples = context.evaluator().evaluateAll(points);
        for (int k = 0; k < samples.length; k++) {
            Observation point = layout.observe(samples[k]);
            if (!point.failed()) {
                line.put(first + k, point);
            }
        }
    }

    /** Returns each function's deviation about a parabola, if neither its digits nor its smoothness explain that. */
    private double[] scatters(Map<Integer, Observation> line) {
        double[] times = line.keySet().stream().mapToDouble(k -> k).toArray();
        List<Observation> points = List.copyOf(line.values());
        Arrays.fill(measured, 0);
        double[] printed = levelsAt(points.get(0));
        List<double[]> basis = new ArrayList<>();
        for (int degree = 0; degree < 3 && times.length > 3; degree++) {
            int power = degree;
            double[] next = without(basis, Vectors.of(times.length, k -> StrictMath.pow(times[k], power)));
            Vectors.scale(1 / Vectors.norm(next), next);
            basis.add(next);
        }
        return Vectors.of(measured.length, j -> {
            double[] changes = Vectors.of(
                    times.length, k -> points.get(k).values()[j] - points.get(0).values()[j]);
            double scatter = Vectors.norm(without(basis, changes)) / Math.sqrt(times.length - 3.0);
            double explained = 2 * printed[j]
                    + SMOOTH
                            * (Vectors.maxNorm(changes) / SPACING
                                    + Math.abs(points.get(0).values()[j]));
            return times.length > 3 && scatter > explained && !layout.isCheap(j) ? scatter : 0;
        });
    }

    private static double[] without(List<double[]> orthonormal, double[] vector) {
        double[] rest = vector.clone();
        orthonormal.forEach(unit -> Vectors.addScaled(-Vectors.dot(unit, rest), unit, rest));
        return rest;
    }

    /** The functions of one simulator tend to have one level, as it is or as a share, which many of them give well. */
    private void pool(double[] scatters, double[] values) {
        int[] rough =
                IntStream.range(0, scatters.length).filter(j -> scatters[j] > 0).toArray();
        double share = Vectors.median(Vectors.of(rough.length, k -> scatters[rough[k]] / Math.abs(values[rough[k]])));
        for (int j = 0; j < scatters.length; j++) {
            double typical = share * Math.abs(values[j]);
            boolean isTypical =
                    scatters[j] > 0 && scatters[j] < SAME_LEVEL * typical && (scatters[j] * 2 * SAME_LEVEL > typical);
            measured[j] = isTypical ? typical : scatters[j];
        }
        isRough = rough.length > 0 && (scatters[0] > 0 || 2 * rough.length >= simulated.size() - 1);
    }
}
