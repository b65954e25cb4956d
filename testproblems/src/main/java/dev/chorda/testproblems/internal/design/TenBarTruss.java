package dev.chorda.testproblems.internal.design;

import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * The two-bay cantilever truss of the structural literature, solved by the stiffness method. Units are inches and kips.
 */
public final class TenBarTruss {
    private static final double BAY = 360;
    private static final double YOUNG_MODULUS = 1e4;
    private static final double POUNDS_A_CUBIC_INCH = 0.1;

    /** In bays. The last two nodes are pinned to the wall. */
    private static final int[][] NODES = {{2, 1}, {2, 0}, {1, 1}, {1, 0}, {0, 1}, {0, 0}};

    private static final int[][] BARS = {{4, 2}, {2, 0}, {5, 3}, {3, 1}, {3, 2}, {1, 0}, {4, 3}, {5, 2}, {2, 1}, {3, 0}
    };

    /** The horizontal and vertical force on each free node. */
    private static final double[] LOADS = {0, 0, 0, -100, 0, 0, 0, -100};

    private TenBarTruss() {}

    public static double weight(double[] areas) {
        double volume = 0;
        for (int bar = 0; bar < BARS.length; bar++) {
            volume += areas[bar] * length(bar);
        }
        return POUNDS_A_CUBIC_INCH * volume;
    }

    /** Each bar's stress, positive in tension; NaN if the structure is a mechanism. */
    public static double[] stresses(double[] areas) {
        RealVector displacements = displacements(areas);
        return IntStream.range(0, BARS.length)
                .mapToDouble(bar -> YOUNG_MODULUS * stretch(bar).dotProduct(displacements) / length(bar))
                .toArray();
    }

    /** The vertical displacement of each free node. */
    static double[] sags(double[] areas) {
        RealVector displacements = displacements(areas);
        return IntStream.range(0, LOADS.length / 2)
                .mapToDouble(node -> displacements.getEntry(2 * node + 1))
                .toArray();
    }

    private static RealVector displacements(double[] areas) {
        RealMatrix stiffness = MatrixUtils.createRealMatrix(LOADS.length, LOADS.length);
        for (int bar = 0; bar < BARS.length; bar++) {
            RealVector stretch = stretch(bar);
            stiffness = stiffness.add(
                    stretch.outerProduct(stretch).scalarMultiply(YOUNG_MODULUS * areas[bar] / length(bar)));
        }
        DecompositionSolver solver = new LUDecomposition(stiffness).getSolver();
        return solver.isNonSingular()
                ? solver.solve(new ArrayRealVector(LOADS))
                : new ArrayRealVector(LOADS.length, Double.NaN);
    }

    /** A bar's elongation for a unit displacement in each degree of freedom. */
    private static RealVector stretch(int bar) {
        double[] stretch = new double[2 * NODES.length];
        for (int axis = 0; axis < 2; axis++) {
            double cosine = span(bar, axis) / length(bar);
            stretch[2 * BARS[bar][0] + axis] = -cosine;
            stretch[2 * BARS[bar][1] + axis] = cosine;
        }
        return new ArrayRealVector(stretch, 0, LOADS.length);
    }

    private static double length(int bar) {
        return Math.sqrt(span(bar, 0) * span(bar, 0) + span(bar, 1) * span(bar, 1));
    }

    private static double span(int bar, int axis) {
        return BAY * (NODES[BARS[bar][1]][axis] - NODES[BARS[bar][0]][axis]);
    }
}
