package dev.chorda.internal.regression;

import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.difference.NoiseMeter;
import dev.chorda.internal.difference.Probe;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import java.util.Arrays;

/** The noise in the value that a run minimizes. For a sum of squares, the caller's level is that of each residual. */
public final class ObjectiveNoise {
    private ObjectiveNoise() {}

    /** Measures it at a sample, unless the caller gave the level, and records real noise in the findings. */
    public static Noise at(Evaluator evaluator, Sample centre) {
        if (!evaluator.outputs().residuals()) {
            return NoiseMeter.measure(evaluator, centre, NoiseMeter.DEFAULT_SPACING);
        }
        double[] residuals = centre.outputs();
        double[] levels = new double[residuals.length];
        Arrays.fill(levels, evaluator.settings().noiseLevel());
        Noise.Kind kind = levels[0] > 0 ? Noise.Kind.RANDOM : Noise.Kind.ROUNDING;
        if (!evaluator.settings().knowsNoise()) {
            Noise measured = new NoiseMeter(Probe.residuals(evaluator), evaluator.random())
                    .measure(centre.point(), residuals, NoiseMeter.DEFAULT_SPACING);
            levels = measured.levels();
            kind = measured.kind();
        }
        double variance = 0;
        for (int j = 0; j < levels.length; j++) { // Var (r + ε)² = 4r²σ² + 2σ⁴, and a sample's square is r² + σ².
            double square = Vectors.square(levels[j]);
            variance += square * Math.max(4 * Vectors.square(residuals[j]) - 2 * square, square);
        }
        Noise noise = new Noise(kind, new double[] {Math.sqrt(variance)}, new double[] {centre.value()}, 1);
        if (noise.isReal()) {
            evaluator.findings().recordNoiseLevel(noise.level());
        }
        return noise;
    }
}
