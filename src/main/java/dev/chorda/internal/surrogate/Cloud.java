package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.numerics.subproblem.Wall;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The archive, laid out along the models' axes, so that it can be asked what lies near a point. */
public final class Cloud {
    /** Another category is taken to be as unlike as a move across this share of a range. */
    public static final double CATEGORY_GAP = 0.25;

    /** A search for neighbours among more points would take longer than the step that needs them. */
    private static final int CAPACITY = 4000;

    /** The sites of a simulator with thousands of outputs may hold this many numbers. */
    private static final int MAX_DOUBLES = 8 << 20;

    /** In radii: points closer together than this tell a model no more than one of them does. */
    private static final double SPACING = 0.02;

    public final Context context;
    private final Axis[] axes;
    private final Deque<Site> sites = new ArrayDeque<>();
    private final Deque<Site> failures = new ArrayDeque<>();
    private final Map<List<Double>, Site> byPlace = new HashMap<>();
    private long mark;

    public Cloud(Context context) {
        this.context = context;
        Space space = context.space();
        double[] units = space.balancedUnits();
        axes = new Axis[space.dimension()];
        Arrays.setAll(axes, i -> Axis.of(space.variable(i), units[i] * space.scales()[i]));
        catchUp();
    }

    public int dimension() {
        return axes.length;
    }

    public Axis axis(int i) {
        return axes[i];
    }

    /** Takes in what the archive has gained, and returns that. */
    public List<Site> catchUp() {
        List<Site> gained = new ArrayList<>();
        for (Sample sample : context.archive().since(mark)) {
            Site site = site(sample);
            // An earlier run may have lain outside a logarithm's domain, or not have kept an output.
            boolean isWhole = sample.failed() || (sample.outputs().length > 0 && !lacksOutputs(sample));
            if (Vectors.isFinite(site.coordinates) && isWhole) {
                Deque<Site> kind = sample.failed() ? failures : sites;
                kind.addLast(site);
                gained.add(site);
                byPlace.put(key(site.x), site);
                if (kind.size() > CAPACITY || (long) kind.size() * sample.responses().length > MAX_DOUBLES) {
                    byPlace.remove(key(kind.removeFirst().x));
                }
            }
        }
        mark = context.archive().added();
        return gained;
    }

    /** Returns a sample if the models can use it, and otherwise its point, to be evaluated again. */
    public Sample whole(Sample sample) {
        return lacksOutputs(sample) ? Sample.unevaluated(sample.point()) : sample;
    }

    /** A journal in format 1 kept a formula's value, but not the outputs within it, which the models need. */
    private boolean lacksOutputs(Sample sample) {
        if (sample.failed() || Vectors.isFinite(sample.outputs())) {
            return false;
        }
        double[] x = sample.inUserTerms(context.space());
        return context.outputs().responses(x, sample.outputs()).length == 0;
    }

    private static List<Double> key(double[] x) {
        return Arrays.stream(x).mapToObj(entry -> entry + 0.0).toList();
    }

    public Site site(Sample sample) {
        double[] all = sample.inUserTerms(context.space());
        double[] x = Vectors.of(axes.length, i -> all[axes[i].variable().index()]);
        return new Site(context, sample, x, coordinates(x));
    }

    /** Evaluates points as one batch. */
    public List<Site> evaluate(List<double[]> points) {
        Sample[] samples = context.evaluator()
                .evaluateAll(points.stream().map(this::inSpace).toArray(double[][]::new));
        catchUp();
        return Arrays.stream(samples).map(this::site).toList();
    }

    /** Returns a point in the run's coordinates. */
    public double[] inSpace(double[] x) {
        return Vectors.of(x.length, i -> axes[i].variable().fromUser(axes[i].nearest(x[i])));
    }

    /** Returns the evaluation at exactly this point, which may have failed, or null. */
    public @Nullable Site at(double[] x) {
        double[] z = inSpace(x);
        return byPlace.get(key(Vectors.of(x.length, i -> axes[i].variable().toUser(z[i]))));
    }

    double[] coordinates(double[] x) {
        return Vectors.of(x.length, i -> axes[i].coordinate(x[i]));
    }

    /** Returns the change of the coordinates from one point to another; none for the categories. */
    public double[] offset(double[] from, double[] to) {
        return Vectors.of(from.length, i -> axes[i].isCategorical() ? 0 : axes[i].distance(from[i], to[i]));
    }

    /** Returns whether two evaluations have the same value of each discrete variable that is not free. */
    public boolean differsOnlyIn(IntPredicate free, Site site, Site other) {
        return IntStream.range(0, axes.length)
                .allMatch(i -> site.x[i] == other.x[i]
                        || free.test(i)
                        || !axes[i].variable().isDiscrete());
    }

    public double distance(double[] first, double[] second) {
        return between(coordinates(first), coordinates(second));
    }

    public double distance(Site first, Site second) {
        return between(first.coordinates, second.coordinates);
    }

    private double between(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            double change = first[i] - second[i];
            sum += change != 0 && axes[i].isCategorical() ? CATEGORY_GAP * CATEGORY_GAP : change * change;
        }
        return Math.sqrt(sum);
    }

    /**
     * Returns the centre and the evaluations nearest to it, in that order. Where so many crowd around it that these
     * would not reach across a radius, they are thinned out until they do.
     *
     * @param crowds whether points that are very close together all count, as they should under noise
     */
    public List<Site> nearest(Site centre, int count, double radius, boolean crowds) {
        PriorityQueue<Neighbour> queue = byDistance(centre, sites);
        List<Site> order = new ArrayList<>();
        for (double spacing = crowds ? 0 : SPACING * radius; ; spacing = Math.max(2 * spacing, SPACING * radius)) {
            List<Site> chosen = new ArrayList<>(List.of(centre));
            for (int next = 0; chosen.size() < count && (next < order.size() || !queue.isEmpty()); next++) {
                if (next == order.size()) {
                    order.add(queue.remove().site());
                }
                if (isApart(order.get(next), chosen, spacing)) {
                    chosen.add(order.get(next));
                }
            }
            if (chosen.size() < count || distance(centre, chosen.get(count - 1)) >= (crowds ? radius / 2 : radius)) {
                return chosen;
            }
        }
    }

    /** Returns some evaluations that are nearest to a place. */
    List<Site> nearest(double[] x, int count) {
        double[] place = coordinates(x);
        return sites.stream()
                .sorted(Comparator.comparingDouble(site -> between(place, site.coordinates)))
                .limit(count)
                .toList();
    }

    private boolean isApart(Site site, List<Site> others, double spacing) {
        for (int k = others.size() - 1; k >= 0; k--) {
            if (distance(site, others.get(k)) <= spacing) {
                return false;
            }
        }
        return true;
    }

    /** Returns the steps from a centre, in radii, that keep behind a wall; or null if none stands near. */
    public @Nullable HalfSpace behind(Wall wall, Site centre, double radius) {
        if (!wall.stands()) {
            return null;
        }
        double reach = Wall.REACH * radius;
        Function<Site, double[]> inRadii =
                site -> Vectors.plus(new double[dimension()], 1 / radius, offset(centre.x, site.x));
        return Wall.between(
                nearest(centre, Locality.capacity(dimension()), radius, false).stream()
                        .filter(site -> distance(centre, site) <= reach)
                        .map(inRadii)
                        .toList(),
                failuresWithin(centre.x, reach).stream().map(inRadii).toList());
    }

    /** Returns the failures within a distance, the oldest first. */
    public List<Site> failuresWithin(double[] x, double distance) {
        double[] coordinates = coordinates(x);
        return failures.stream()
                .filter(site -> between(coordinates, site.coordinates) <= distance)
                .toList();
    }

    private record Neighbour(Site site, double distance) implements Comparable<Neighbour> {
        @Override
        public int compareTo(Neighbour other) {
            int order = Double.compare(distance, other.distance);
            return order != 0 ? order : Long.compare(other.site.sample.number(), site.sample.number());
        }
    }

    private PriorityQueue<Neighbour> byDistance(Site centre, Deque<Site> among) {
        return new PriorityQueue<>(among.stream()
                .map(site -> new Neighbour(site, distance(centre, site)))
                .toList());
    }

    /** Returns whether an evaluation has succeeded with this value of a variable. */
    boolean hasSeen(int variable, double value) {
        return sites.stream().anyMatch(site -> site.x[variable] == value);
    }

    /** Returns the point that one of the unit cube stands for: in the box, or around a centre where that is open. */
    public double[] spread(double[] centre, double[] unit) {
        return Vectors.of(unit.length, i -> {
            Axis axis = axes[i];
            double reach = axis.isCategorical() ? Double.MAX_VALUE : 1;
            double from =
                    Math.max(-reach, axis.distance(centre[i], axis.variable().lower()));
            double to = Math.min(reach, axis.distance(centre[i], axis.variable().upper()));
            return axis.nearest(axis.moved(centre[i], from + unit[i] * (to - from)));
        });
    }

    /** Returns the semi-axes, in the run's coordinates, of the region with this radius around a point. */
    public double[][] semiAxes(double[] x, double radius) {
        double[] z = inSpace(x);
        double[][] semiAxes = new double[x.length][x.length];
        for (int i = 0; i < x.length; i++) {
            semiAxes[i][i] = radius * axes[i].slope(x[i]) / axes[i].variable().slope(z[i]);
        }
        return semiAxes;
    }
}
