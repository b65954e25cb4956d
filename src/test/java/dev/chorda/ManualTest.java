package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The samples of the manual's pages on stating a problem, on endings and on the journal. */
class ManualTest {
    private int calls;

    private double loss(double[] x) {
        calls++;
        return (x[0] - 0.5) * (x[0] - 0.5) + (x[1] - 3) * (x[1] - 3);
    }

    /** The mass of a cantilever of this width and height, and the stresses at its top and bottom. */
    private double[] simulate(double[] x) {
        double stress = 12e6 / (x[0] * x[1] * x[1]);
        return new double[] {7.85e-3 * x[0] * x[1], stress, -stress};
    }

    @Test
    void aPlainFunction() {
        // sample: plain-problem
        Problem problem = Problem.builder()
                .objective(x -> loss(x))
                .start(0.3, 2)
                .bounds(new double[] {0.1, 0}, new double[] {1, 8})
                .build();
        Result result = Auto.builder().build().minimize(problem);
        // end sample
        assertArrayEquals(new double[] {0.5, 3}, result.point(), 1e-6);
        // sample: ending
        if (!result.isFeasible() || !result.hasConverged()) {
            System.err.println(result.message());
        }
        // end sample
        assertTrue(result.hasConverged());
    }

    @Test
    void namedOutputs() {
        // sample: named-outputs
        Problem problem = Problem.builder()
                .names("width", "height")
                .start(40, 50)
                .bounds(new double[] {5, 5}, new double[] {100, 200})
                .outputs(x -> simulate(x))
                .output("mass")
                .output("stress", 2)
                .minimize("mass")
                .limit("strength", "max(abs(stress))", 0, 250)
                .limit("slenderness", "height / width", 0, 4)
                .build();
        Result result = Auto.builder().build().minimize(problem);
        double price = result.multiplier("strength").orElseThrow();
        // end sample
        assertEquals(StrictMath.cbrt(3000), result.point()[0], 1e-3);
        // The mass goes as the stress to the power -2/3.
        assertEquals(-2 * result.value() / (3 * 250), price, 1e-4);
    }

    @Test
    void aJournal(@TempDir Path directory) {
        Problem problem = Problem.builder().objective(this::loss).start(0.3, 2).build();
        Path file = directory.resolve("wing.journal");
        // sample: journal
        RunOptions options = RunOptions.builder()
                .journal(Journal.at(file).describing("mesh 3"))
                .maxEvaluations(200)
                .build();
        Result result = Auto.builder().build().minimize(problem, options);
        // end sample
        calls = 0;
        assertArrayEquals(
                result.point(),
                Auto.builder().build().minimize(problem, options).point());
        assertEquals(1, calls, "one call checks the journal");
    }

    /** Covers a lognormal demand for the least stock. */
    @Test
    void aRandomSimulator() {
        // sample: random
        Problem problem = Problem.builder()
                .names("stock")
                .bounds(new double[] {10}, new double[] {400})
                .seededOutputs((x, seed) -> {
                    double demand = 100 * StrictMath.exp(0.2 * new Random(seed).nextGaussian());
                    return new double[] {x[0] - demand};
                })
                .output("left")
                .minimize("stock")
                .limit("served", "left", 0, Double.POSITIVE_INFINITY)
                .probability("served", 0.9)
                .build();
        Result result = Auto.builder()
                .build()
                .minimize(problem, RunOptions.builder().maxEvaluations(1000).build());
        double share = result.confirmation().orElseThrow().probability("served").value();
        // end sample
        assertTrue(result.isFeasible() && share >= 0.9, result::toString);
        assertEquals(134, result.point()[0], 4.8); // The 0.9 quantile is 129.2.
    }
}
