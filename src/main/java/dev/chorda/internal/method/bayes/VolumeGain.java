package dev.chorda.internal.method.bayes;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.surrogate.process.Belief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The expected gain in hypervolume of a point with independent normal objectives (Yang, Emmerich, Deutz and Bäck, 2019).
 * What the front leaves open is cut into boxes, and a point's share of one is a product over the objectives.
 */
final class VolumeGain {

    /** For each objective: -∞, the members' values in order, and the reference. */
    private final double[][] edges;

    /** Each has the index of its lower and its upper edge, for one objective after another. */
    private final List<int[]> boxes = new ArrayList<>();

    /** Takes at least one point, and how far past the front's worst value in each objective a point still counts. */
    VolumeGain(List<double[]> points, double[] margins) {
        List<double[]> front = points.stream()
                .filter(point -> points.stream().noneMatch(rival -> beats(rival, point)))
                .sorted(Arrays::compare)
                .toList();
        edges = new double[margins.length][];
        Arrays.setAll(edges, k -> {
            double[] values = front.stream()
                    .mapToDouble(member -> member[k])
                    .sorted()
                    .distinct()
                    .toArray();
            double worst = values[values.length - 1];
            double reference = worst + margins[k];
            return Vectors.join(
                    Vectors.join(new double[] {Double.NEGATIVE_INFINITY}, values), new double[] {reference});
        });
        if (margins.length == 2) {
            addStrips(front, 0);
        }
        for (int slab = 0; margins.length > 2 && slab + 1 < edges[2].length; slab++) {
            double floor = edges[2][slab];
            addStrips(front.stream().filter(member -> member[2] <= floor).toList(), slab);
        }
    }

    private static boolean beats(double[] point, double[] other) {
        for (int k = 0; k < point.length; k++) {
            if (point[k] > other[k]) {
                return false;
            }
        }
        return !Arrays.equals(point, other);
    }

    /** Adds the strips under the staircase of the first two objectives, within one slab of any third. */
    private void addStrips(List<double[]> members, int slab) {
        int left = 0;
        int height = edges[1].length - 1;
        for (double[] member : members) {
            if (member[1] < edges[1][height]) {
                int right = Arrays.binarySearch(edges[0], member[0]);
                boxes.add(new int[] {left, right, 0, height, slab, slab + 1});
                left = right;
                height = Arrays.binarySearch(edges[1], member[1]);
            }
        }
        boxes.add(new int[] {left, edges[0].length - 1, 0, height, slab, slab + 1});
    }

    /** Returns the expected gain, as a share of the box between the front's best values and the reference. */
    double of(Belief[] beliefs) {
        double[][] reach = new double[edges.length][];
        Arrays.setAll(reach, k -> {
            double width = edges[k][edges[k].length - 1] - edges[k][1];
            return Vectors.of(edges[k].length, j -> j == 0 ? 0 : beliefs[k].improvementOn(edges[k][j]) / width);
        });
        double sum = 0;
        for (int[] box : boxes) {
            double volume = 1;
            for (int k = 0; k < edges.length; k++) {
                volume *= reach[k][box[2 * k + 1]] - reach[k][box[2 * k]];
            }
            sum += volume;
        }
        return sum;
    }
}
