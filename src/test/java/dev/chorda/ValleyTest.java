package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValleyTest {
    /** Exact data from Meyer's thermistor model, whose sum of squares has a long, narrow and curved valley. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "fd-lbfgs"})
    void aLongCurvedValleyIsFollowedToItsEnd(String method) {
        Problem problem = Problem.builder()
                .objective(x -> {
                    double sum = 0;
                    for (int t = 50; t <= 125; t += 5) {
                        double misfit =
                                x[0] * StrictMath.exp(x[1] / (t + x[2])) - 0.0056 * StrictMath.exp(6181.0 / (t + 345));
                        sum += misfit * misfit;
                    }
                    return sum;
                })
                .start(0.02, 4000, 250)
                .build();
        Result result = Solvers.named(method)
                .minimize(problem, RunOptions.builder().maxEvaluations(1500).build());
        assertEquals(345, result.point()[2], 0.01, result::toString);
    }

    /** The chain of cubes. Its floor falls by less than the bias of a forward difference with the textbook interval. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "fd-lbfgs"})
    void aValleyThatFallsLessThanTheBiasOfADifferenceIsFollowed(String method) {
        Problem problem = Problem.builder()
                .objective(x -> {
                    double sum = (x[0] - 1) * (x[0] - 1);
                    for (int i = 1; i < x.length; i++) {
                        double misfit = 10 * (x[i] - x[i - 1] * x[i - 1] * x[i - 1]);
                        sum += misfit * misfit;
                    }
                    return sum;
                })
                .start(0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5)
                .build();
        Result result = Solvers.named(method)
                .minimize(problem, RunOptions.builder().maxEvaluations(4000).build());
        assertEquals(0, result.value(), 1e-6, result::toString);
    }
}
