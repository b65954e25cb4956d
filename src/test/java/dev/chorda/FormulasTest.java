package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.problem.formula.Scope;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulasTest {
    private static final Formulas NAMES = Formulas.builder()
            .data("gauge.time", 0, 1, 2, 3)
            .data("gauge.level", 1, Double.NaN, 2, 6)
            .formula("twice", "2 * once")
            .formula("once", "v")
            .formula("hen", "egg + 1")
            .formula("egg", "hen")
            .formula("broken", "v +")
            .build();

    private static double[] valueOf(String formula) {
        return NAMES.valueOf(
                formula, Map.of("v", new double[] {2, 9, 4, 6}, "d[1]", new double[] {7}, "d[2]", new double[] {8}));
    }

    /** Without the missing reading, v is (2, 4, 6) and the level (1, 2, 6): their variances are 8/3 and 14/3. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            twice[2] + v[-1]                           | 24
            v[2:3]                                     | 9 4
            [v[:1], v[ 4: ], d, -d[2]^2]               | 2 6 7 8 -64
            v - gauge.level                            | 1 2 0
            [mean(gauge.level), max(gauge.level)]      | 3 6
            [std([1, 5]), norm([3, 4]), mean(d, 1)]    | 2 5 4 4.5
            huber([1, -5], 2)                          | 1 -4
            rmse(v, gauge.level)^2                     | 1.6666666667
            nse(v, gauge.level)                        | 0.6428571429
            kge(v, gauge.level)                        | 0.5832068039
            interp([0, 0.5, 2.5, 3], gauge.time, v)    | 2 5.5 5 6
            interp(1, gauge.time, gauge.level)         | 1.5
            interp(gauge.level, [6, 0], [0, 12])       | 10 8 0
            """)
    void givesTheValueOfItsDefinition(String formula, String entries) {
        assertArrayEquals(
                Stream.of(entries.split(" ")).mapToDouble(Double::parseDouble).toArray(), valueOf(formula), 1e-9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1 + hen                       | in 'hen', it depends on itself: hen -> egg -> hen
            2 * broken                    | in 'broken', the formula needs a number
            v[0]                          | they count from 1
            v[5]                          | entry 5 of a vector of 4
            v[3:2]                        | has no entries
            v[1.5]                        | needs ']'
            rmse(v, d)                    | vectors of 4 and 2 entries
            nse(v)                        | takes 2 arguments
            interp(3.1, gauge.time, v)    | reach from 0.0 to 3.0
            interp(3, v, v)               | must rise or fall
            gauge.level[2]                | missing
            """)
    void aFaultIsNamed(String formula, String message) {
        String given = assertThrows(IllegalArgumentException.class, () -> valueOf(formula))
                .getMessage();
        assertTrue(given.contains(message), given);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "std(x)",
                "huber(-x[4], x[2])",
                "norm(x)",
                "kge(x, gauge.level)",
                "nse(gauge.time, x)",
                "interp(x[2] + 0.2, x, x^2)",
                "interp(x[2], gauge.time, x)"
            })
    void gradientsAgreeWithDifferences(String formula) {
        Node node = NAMES.scope(
                        Map.of("x", IntStream.range(0, 4).mapToObj(Node::input).toList()))
                .parse(formula)
                .get(0);
        double[] x = {0.3, 1.4, 2.2, 3.9};
        double[] gradient = new double[4];
        node.addGradient(x, 1, gradient);
        for (int j = 0; j < x.length; j++) {
            double[] up = x.clone();
            double[] down = x.clone();
            up[j] += 1e-6;
            down[j] -= 1e-6;
            assertEquals((node.value(up) - node.value(down)) / 2e-6, gradient[j], 1e-7);
        }
    }

    @Test
    void namesThatDoubleTheWorkAreRefusedAtOnce() {
        Formulas.Builder doubling = Formulas.builder().formula("f0", "x");
        IntStream.range(0, 45).forEach(k -> doubling.formula("f" + (k + 1), "f" + k + " * f" + k));
        Scope scope = doubling.build().scope(Map.of("x", List.of(Node.input(0))));
        assertTrue(assertThrows(IllegalArgumentException.class, () -> scope.parse("f45"))
                .getMessage()
                .contains("too much work"));
    }

    @Test
    void aProblemTakesArraysALimitForEachEntryAndAToleranceForOne() {
        Problem.Builder problem = Problem.builder()
                .names("d[1]", "d[2]")
                .start(5, 5)
                .outputs(x -> new double[] {1 / x[0], 1 / x[1]})
                .output("loss", 2)
                .formulas(Formulas.builder()
                        .data("price", 2, 3)
                        .formula("cost", "sum(price * d)")
                        .build())
                .bounds(new double[] {1, 1}, new double[] {9, 9})
                .minimize("cost")
                .limit("loss", "loss", new double[] {0, 0}, new double[] {0.5, 0.25});
        Result result = Auto.builder().build().minimize(problem.build());
        assertArrayEquals(new double[] {2, 4}, result.point(), 1e-4);
        assertEquals(-48, result.multiplier("loss[2]").orElseThrow(), 0.5);
        RunOptions once = RunOptions.builder().maxEvaluations(1).build();
        problem.start(1.99, 5);
        assertFalse(Auto.builder().build().minimize(problem.build(), once).isFeasible());
        assertTrue(Auto.builder()
                .build()
                .minimize(problem.tolerance("loss[1]", 0.01).build(), once)
                .isFeasible());
    }
}
