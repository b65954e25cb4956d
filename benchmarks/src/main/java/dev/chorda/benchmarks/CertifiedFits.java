package dev.chorda.benchmarks;

import dev.chorda.hipparchus.Optimizers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;

/** The digits that each least-squares optimizer reaches on NIST's certified fits, from both starts, and their cost. */
public final class CertifiedFits {
    /** The stock class comes first, and gets forward differences, whose calls count. */
    static final List<String> SOLVERS = List.of("stock", "fd-lm", "gauss-newton", "auto");

    /** The digits are NaN if the optimizer threw. */
    record Score(double digits, int evaluations) {}

    private CertifiedFits() {}

    /** Takes the folder that holds NIST's .dat files. */
    public static void main(String[] arguments) throws IOException {
        System.out.printf(
                "%-12s%16s%16s%16s%16s%n",
                "digits, calls", SOLVERS.get(0), SOLVERS.get(1), SOLVERS.get(2), SOLVERS.get(3));
        List<List<Score>> rows = new ArrayList<>();
        for (CertifiedFit fit : CertifiedFit.read(Path.of(arguments[0]))) {
            for (int start : new int[] {0, 1}) {
                List<Score> row = SOLVERS.stream()
                        .map(solver -> score(solver, fit, start))
                        .toList();
                System.out.printf("%-11s%2d", fit.name(), start + 1);
                row.forEach(score -> System.out.printf(Locale.ROOT, "%9.1f%7d", score.digits, score.evaluations));
                System.out.println();
                rows.add(row);
            }
        }
        SOLVERS.forEach(solver -> summarize(SOLVERS.indexOf(solver), rows));
    }

    private static void summarize(int solver, List<List<Score>> rows) {
        List<List<Score>> byAll = rows.stream()
                .filter(row -> row.stream().allMatch(score -> score.digits >= 4))
                .toList();
        double logRatio = byAll.stream()
                .mapToDouble(row -> StrictMath.log((double) row.get(solver).evaluations / row.get(0).evaluations))
                .average()
                .orElse(Double.NaN);
        System.out.printf(
                Locale.ROOT,
                "%-13s four digits on %d of %d, six on %d; %.2f of stock's evaluations on the %d where all have four%n",
                SOLVERS.get(solver),
                rows.stream().filter(row -> row.get(solver).digits >= 4).count(),
                rows.size(),
                rows.stream().filter(row -> row.get(solver).digits >= 6).count(),
                StrictMath.exp(logRatio),
                byAll.size());
    }

    static Score score(String solver, CertifiedFit fit, int start) {
        int[] calls = {0};
        MultivariateVectorFunction model = x -> {
            calls[0]++;
            return fit.residuals(x);
        };
        boolean stock = solver.equals(SOLVERS.get(0));
        LeastSquaresOptimizer optimizer =
                stock ? new LevenbergMarquardtOptimizer() : Optimizers.create(solver, LeastSquaresOptimizer.class);
        try {
            var best = optimizer.optimize(Pairing.problem(model, fit.data().length, fit.start(start), stock));
            return new Score(fit.digits(best.getPoint().toArray()), calls[0]);
        } catch (MathRuntimeException spentOrFailed) {
            return new Score(Double.NaN, calls[0]);
        }
    }
}
