package dev.chorda.internal.method.bundle;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The planes of every side, and the differences that draw them. */
final class Bundle {
    /** In radii: an interval that hardly ever has a kink within it. */
    private static final double INTERVAL = 1e-5;

    /** A factor on the interval √(noise · radius), which balances rounding against a bend within the radius. */
    private static final double SIGNAL = 1.5;

    /** In radii: the longest interval, however coarse the outputs are. */
    private static final double LONGEST = 0.2;

    /** In intervals: steps end on kinks, so the planes are drawn this far aside, if that is still close. */
    private static final double ASIDE = 100;

    /** The least interval, as a share of the variable's own size. */
    private static final double FINEST = 1e-13;

    /** Of a range: a variable that is nearer to 0 is still rounded as if it were this large. */
    private static final double LEAST_SIZE = 1e-3;

    final Chart chart;
    final List<Planes> planes;
    private final Cloud cloud;
    private final NoiseTracker noise;

    /** Marks the planes that are drawn or used. */
    long clock;

    Bundle(Chart chart, NoiseTracker noise) {
        this.chart = chart;
        this.noise = noise;
        cloud = chart.cloud;
        // A vertex needs n + 1 planes. Both sides of an equality must agree, so they keep one.
        planes = chart.sides.stream()
                .map(side -> new Planes(chart.isEquality(side) ? 1 : 3 * chart.moving.length + 10))
                .toList();
    }

    boolean isRough() {
        return noise.isPresent();
    }

    /** Returns the standard deviation of a side's excess at a site. */
    double level(int index, Site site) {
        Chart.Side side = chart.sides.get(index);
        double value = side.valueAt(site);
        double level =
                noise.isPresent() && !chart.isCheap(side) ? noise.ofSimulation().levels()[side.row() + 1] : 0;
        double[] place = chart.place(site.x);
        double[] units = chart.units(site.x);
        double rounding = Vectors.EPSILON
                * Math.max(LEAST_SIZE, Vectors.norm(Vectors.of(place.length, k -> place[k] / units[k])));
        return Math.max(
                Math.max(level, Math.ulp(value)) * Math.abs(side.slope(value)),
                rounding * planes.get(index).slope());
    }

    /** Draws a plane of every side at or beside a site, by forward differences.  */
    void cut(Site site, double radius) {
        double blur = 0;
        for (int s = 0; s < planes.size(); s++) {
            Chart.Side side = chart.sides.get(s);
            boolean matters = s == 0
                    || side.excess(side.valueAt(site)) > -radius * planes.get(s).slope();
            blur = matters && !chart.isCheap(side)
                    ? Math.max(blur, level(s, site) / planes.get(s).slope())
                    : blur;
        }
        double interval = Math.min(SIGNAL * Math.sqrt(blur * radius), LONGEST * radius);

        Site base = site;
        if (ASIDE * interval < radius / 30) {
            double[] x = aside(site.x, ASIDE * Math.max(interval, INTERVAL * radius));
            base = isAdmitted(x) ? cloud.evaluate(List.of(x)).get(0) : site;
            base = base.sample.failed() ? site : base;
        }
        List<Site> arms = arms(base, interval);
        if (arms.stream().noneMatch(arm -> arm.sample.failed())) {
            for (int s = 0; s < planes.size(); s++) {
                Chart.Side side = chart.sides.get(s);
                if (!chart.isCheap(side)) {
                    draw(
                            s,
                            base.x,
                            side.valueAt(base),
                            arms.stream().map(arm -> arm.x).toList(),
                            k -> side.valueAt(arms.get(k)),
                            level(s, base) / interval);
                }
            }
        }
        cutCheap(site.x, radius, s -> true);
    }

    /** Draws a plane of each cheap inequality that the end of a step breaks, and returns whether there is one. */
    boolean cutsOff(double[] x, double radius) {
        double[] values = cheapValues(x);
        IntPredicate broken = s -> {
            Chart.Side side = chart.sides.get(s);
            int row = side.row() - cloud.context.outputs().constraintCount();
            return row >= 0
                    && !chart.isEquality(side)
                    && side.excess(values[row])
                            > ASIDE * INTERVAL * radius * planes.get(s).slope();
        };
        boolean any = IntStream.range(0, planes.size()).anyMatch(broken);
        if (any) {
            cutCheap(x, radius, broken);
        }
        return any;
    }

    /** Draws a plane of some of the cheap sides, which costs no evaluation. */
    private void cutCheap(double[] near, double radius, IntPredicate wanted) {
        if (cloud.context.constraints().count() == 0) {
            return;
        }
        double[] x = aside(near, ASIDE * INTERVAL * radius);
        List<double[]> arms = IntStream.range(0, chart.moving.length)
                .mapToObj(k -> arm(x, k, INTERVAL * radius, 1))
                .toList();
        double[] values = cheapValues(x);
        List<double[]> atArms = arms.stream().map(this::cheapValues).toList();
        for (int s = 0; s < planes.size(); s++) {
            int row = chart.sides.get(s).row() - cloud.context.outputs().constraintCount();
            if (row >= 0 && wanted.test(s)) {
                draw(s, x, values[row], arms, k -> atArms.get(k)[row], Math.ulp(values[row]) / (INTERVAL * radius));
            }
        }
    }

    private double[] cheapValues(double[] x) {
        return cloud.context.constraints().values(cloud.inSpace(x));
    }

    boolean isAdmitted(double[] x) {
        return cloud.context.constraints().admits(cloud.inSpace(x));
    }

    private void draw(
            int index, double[] x, double value, List<double[]> arms, IntToDoubleFunction atArm, double blur) {
        Chart.Side side = chart.sides.get(index);
        double[] place = chart.place(x);
        double[] gradient = Vectors.of(place.length, k -> {
            double run = chart.place(arms.get(k))[k] - place[k];
            return run == 0 ? 0 : (side.excess(atArm.applyAsDouble(k)) - side.excess(value)) / run;
        });
        if (Vectors.isFinite(gradient)) {
            Planes.Plane plane = new Planes.Plane(place, side.excess(value), gradient, blur);
            plane.used = ++clock;
            planes.get(index).add(plane, chart.units(x));
        }
    }

    private double[] aside(double[] x, double length) {
        double[] direction = cloud.context.random().direction(chart.moving.length);
        double[] units = chart.units(x);
        return chart.moved(x, Vectors.of(units.length, k -> length * direction[k] * units[k]));
    }

    /** Evaluates an arm along each coordinate, and the opposite one where that fails. */
    private List<Site> arms(Site base, double interval) {
        int n = chart.moving.length;
        List<Site> arms = new ArrayList<>(cloud.evaluate(IntStream.range(0, n)
                .mapToObj(k -> admittedArm(base.x, k, interval, 1))
                .toList()));
        for (double factor : new double[] {-1, 2}) {
            int[] failed = IntStream.range(0, n)
                    .filter(k -> arms.get(k).sample.failed())
                    .toArray();
            List<Site> again = cloud.evaluate(Arrays.stream(failed)
                    .mapToObj(k -> admittedArm(base.x, k, interval, factor))
                    .toList());
            IntStream.range(0, failed.length).forEach(j -> arms.set(failed[j], again.get(j)));
        }
        return arms;
    }

    private double[] admittedArm(double[] x, int k, double interval, double factor) {
        return Stream.of(arm(x, k, interval, factor), arm(x, k, interval, -factor))
                .filter(this::isAdmitted)
                .findFirst()
                .orElse(x);
    }

    private double[] arm(double[] x, int k, double interval, double factor) {
        double length = factor * Math.max(interval * chart.units(x)[k], FINEST * Math.abs(chart.place(x)[k]));
        boolean fits = Math.abs(chart.room(x, factor > 0 ? 1 : -1)[k]) >= Math.abs(length);
        return chart.moved(x, Vectors.of(chart.moving.length, j -> j != k ? 0 : fits ? length : -length));
    }
}
