package dev.chorda.testproblems;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EngineeringTest {
    /** The designs as the literature prints them, so both tests allow for their rounding. */
    @ParameterizedTest
    @CsvSource({
        "0, 0.205730 3.470489 9.036624 0.205730",
        "1, 0.051689 0.356718 11.288966",
        "2, 3.5 0.7 17 7.3 7.715320 3.350215 5.286654",
        "3, 0.778169 0.384649 40.319619 200",
        "4, 0.788675 0.408248",
        "5, 7.9379 0.1 8.0621 3.9379 0.1 0.1 5.7447 5.5690 5.5690 0.1"
    })
    void thePublishedDesignHasTheOptimalValueAndMeetsALimit(int index, String design) {
        TestProblem problem = Engineering.problems().get(index);
        double[] x = Arrays.stream(design.split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertEquals(1, problem.value(x) / problem.optimalValue().orElseThrow(), 1e-5);
        assertEquals(0, Arrays.stream(problem.constraints(x)).max().orElseThrow(), 2e-5);
    }
}
