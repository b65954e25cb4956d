package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What the evaluations near a centre say at one radius: a model of each output, and how steep the goal and each
 * constraint are. A violation divided by its constraint's slope is a distance, so no units matter.
 */
public final class Locality {

    /** In radii: the points that say how steep a function is here. */
    private static final double NEAR = 2;

    /** In medians: the steepest slope between points that counts in full. */
    private static final double USUAL = 4;

    public final Cloud cloud;
    public final Site centre;
    public final double radius;

    /** The centre, then the other points of the models, the nearest first. */
    public final List<Site> sites;

    public final OutputModels models;

    /** By a unit of the axes, for each row of the ranking. */
    final double[] slopes;

    private final int nearCount;

    /**
     * Takes the centre, which must have a value.
     *
     * @param smooths whether the outputs are known to be noisy
     */
    public Locality(Cloud cloud, Site centre, double radius, OutputModels.Memory memory, boolean smooths) {
        this.cloud = cloud;
        this.centre = centre;
        this.radius = radius;
        int n = cloud.dimension();
        sites = cloud.nearest(centre, smooths ? 3 * capacity(n) / 2 : capacity(n), radius, smooths);
        models = new OutputModels(cloud, sites, radius, memory, smooths);
        long near = sites.stream()
                .filter(site -> cloud.distance(centre, site) <= NEAR * radius)
                .count();
        nearCount = (int) Math.min(sites.size(), Math.max(near, n + 1));
        slopes = slopesOfRows();
    }

    /** Returns as many points as a quadratic has coefficients, and a few to judge it by; but only O(n) for large n. */
    static int capacity(int n) {
        return Math.min((n + 1) * (n + 2) / 2 + n, 6 * n) + 4;
    }

    private double[] slopesOfRows() {
        Context context = cloud.context;
        int simulated = context.outputs().constraintCount();
        double[] steepest = steepest(site -> context.outputs().constraints(site.sample.responses()));
        double[][] cheap = cheapJacobian(centre.x);
        return Vectors.of(simulated + cheap.length, row -> {
            double slope = row < simulated
                    ? steepest[row]
                    : Vectors.norm(Vectors.of(
                            centre.x.length,
                            i -> cheap[row - simulated][i] * cloud.axis(i).slope(centre.x[i])));
            // A constraint that is flat here must not drown all the others.
            double violation = CheapConstraints.violation(
                    centre.limited()[row],
                    context.ranking().lower()[row],
                    context.ranking().upper()[row]);
            return slope > 0
                    ? Math.max(slope, Double.isFinite(violation) ? 1e-3 * violation : 0)
                    : context.ranking().size(row);
        });
    }

    /** An output may explode towards one side, so changes far above the usual count only by their logarithm. */
    private double[] steepest(Function<Site, double[]> values) {
        double[] atCentre = values.apply(centre);
        List<Site> near = sites.subList(1, nearCount);
        double[][] there = near.stream().map(values).toArray(double[][]::new);
        double[] distances = near.stream()
                .mapToDouble(site -> Math.max(radius / 2, cloud.distance(centre, site)))
                .toArray();
        return Vectors.of(atCentre.length, j -> {
            double[] slopes = IntStream.range(0, there.length)
                    .mapToDouble(k -> Math.abs(there[k][j] - atCentre[j]) / distances[k])
                    .filter(slope -> slope > 0)
                    .sorted()
                    .toArray();
            if (slopes.length == 0) {
                return 0;
            }
            double usual = USUAL * slopes[slopes.length / 2];
            double largest = slopes[slopes.length - 1];
            return largest <= usual ? largest : usual * (1 + StrictMath.log(largest / usual));
        });
    }

    /** Returns how steep a formula is among the near points. It is positive. */
    public double slope(Node node) {
        double slope = steepest(site -> new double[] {node.value(site.inputs())})[0];
        return slope > 0 && Double.isFinite(slope) ? slope : Math.max(1, Math.abs(node.value(centre.inputs())));
    }

    /** Returns the largest distance from a point with these values of the constraints to one that meets them. */
    public double shortfall(Program program, double[] limited) {
        double shortfall = 0;
        for (int row = 0; row < limited.length; row++) {
            shortfall = Math.max(shortfall, program.violation(row, limited[row]) / slopes[row]);
        }
        return shortfall;
    }

    /**
     * Returns the cheap constraints' Jacobian in the user's units, at the nearest point that the variables can take.
     */
    double[][] cheapJacobian(double[] x) {
        CheapConstraints constraints = cloud.context.constraints();
        if (constraints.count() == 0) {
            return new double[0][];
        }
        double[] z = cloud.inSpace(x);
        double[][] jacobian = constraints.jacobian(z);
        for (int i = 0; i < z.length; i++) {
            Axis axis = cloud.axis(i);
            double at = axis.nearest(x[i]);
            double stride = axis.isStepped()
                    ? axis.gap(at) * axis.slope(at)
                    : axis.variable().slope(z[i]);
            for (double[] row : jacobian) {
                row[i] = axis.isCategorical() ? 0 : row[i] / stride;
            }
        }
        return jacobian;
    }

    /** Returns what formulas read at a point, by the models. Outputs that are not marked stay as at the centre. */
    public double[] inputs(double[] x, BitSet marked) {
        double[] inputs = centre.inputs();
        int variables = inputs.length - centre.sample.outputs().length;
        OutputModels.At at = models.new At(x);
        for (int i = 0; i < x.length; i++) {
            inputs[cloud.axis(i).variable().index()] = x[i];
        }
        marked.stream()
                .filter(j -> j >= variables && j < inputs.length)
                .forEach(j -> inputs[j] = at.value(j - variables));
        return inputs;
    }

    /** Returns the derivative of the Lagrangian by each output, at the centre. */
    public double[] sensitivities(Program program, double[] multipliers) {
        double[] inputs = centre.inputs();
        double[] gradient = new double[inputs.length];
        program.goal().addGradient(inputs, 1, gradient);
        for (int row = 0; row < program.firstCheapRow(); row++) {
            if (multipliers[row] != 0) {
                program.rows().get(row).orElseThrow().addGradient(inputs, -multipliers[row], gradient);
            }
        }
        return Arrays.copyOfRange(gradient, inputs.length - centre.sample.outputs().length, inputs.length);
    }

    /** Returns the typical error of the models in a sum of the outputs with these weights. */
    public double misfit(double[] weights) {
        return Vectors.norm(Vectors.of(weights.length, j -> weights[j] == 0 ? 0 : weights[j] * models.error(j)));
    }

    /** Returns the typical error of the models in a simulated row, as a distance. */
    public double error(Program program, int row) {
        double[] inputs = centre.inputs();
        double[] gradient = new double[inputs.length];
        program.rows().get(row).orElseThrow().addGradient(inputs, 1, gradient);
        double error =
                misfit(Arrays.copyOfRange(gradient, inputs.length - centre.sample.outputs().length, inputs.length));
        return Double.isFinite(error) ? error / slopes[row] : 0;
    }

    /** Returns how steep a row of the ranking is, by a unit of the axes. */
    public double slope(int row) {
        return slopes[row];
    }
}
