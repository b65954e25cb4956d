package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.junit.jupiter.api.Test;

class TutorialTest {
    private final double[] expected = new BOBYQAOptimizer(5, 0.2, 1e-6)
            .optimize(
                    new ObjectiveFunction(Smoothing::forecastError),
                    new InitialGuess(new double[] {0.5, 10}),
                    new SimpleBounds(new double[] {0, 0}, new double[] {1, 100}),
                    GoalType.MINIMIZE,
                    new MaxEval(1000))
            .getPoint();

    @Test
    void theProgramPrintsWhatTheStockClassFinds() {
        PrintStream usual = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            Smoothing.main(new String[0]);
        } finally {
            System.setOut(usual);
        }
        String text = printed.toString(StandardCharsets.UTF_8);
        assertTrue(text.contains(String.format("weight %.2f, CONVERGED", expected[0])), text);
    }

    @Test
    void autoGoesRoundTheFailures() {
        // sample: tutorial-auto
        PointValuePair found = new AutoOptimizer()
                .optimize(
                        new ObjectiveFunction(x -> x[0] > 0.9 ? Double.NaN : Smoothing.forecastError(x)),
                        new InitialGuess(new double[] {0.8, 10}),
                        new SimpleBounds(new double[] {0, 0}, new double[] {1, 100}),
                        GoalType.MINIMIZE,
                        new MaxEval(1000),
                        OnBudget.RETURN_BEST,
                        new RunSetup(run -> run.timeLimit(Duration.ofMinutes(10))));
        // end sample
        assertArrayEquals(expected, found.getPoint(), 1e-3);
    }
}
