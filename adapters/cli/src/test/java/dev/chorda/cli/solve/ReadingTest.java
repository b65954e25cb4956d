package dev.chorda.cli.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest {
    @ParameterizedTest
    @CsvSource({
        "' 1.5D+03', 1500",
        "-.5d-1, -0.05",
        "+2.E2, 200",
        "0.25-101, 0.25e-101",
        "1.0Q2, 100",
        "0x1.8p+1, 3",
        "007, 7",
        "'{\"objective\": -1.5D0, \"x1d2\": 3}', -1.5",
        "'{\"objective\": \"4\"}', 4"
    })
    void readsTheLastLineAsFortranAndCPrintIt(String line, double value) throws EvaluationFailure {
        assertEquals(value, new Output("objective", "", null).valueIn("step 1 of 2\n" + line + "\n \n"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "NaN",
                "-nan(ind)",
                "Infinity",
                "1.#INF00",
                "********",
                "1e999",
                "1,5",
                "1.5f",
                "3 4",
                "{\"objective\": null}",
                "{\"cost\": 1}",
                "{\"objective\": 1"
            })
    void anythingElseIsAFailure(String line) {
        assertThrows(
                EvaluationFailure.class,
                () -> new Output("objective", "", null)
                        .valueIn("1\nlog\n".substring(0, line.isEmpty() ? 0 : 6) + line));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CL = {number}     | CL = 1~CL = 2.5 CD = 3 | 2.5
            CL                | CL: -4                 | -4
            CL=(\\S+)         | CL=1D1 x               | 10
            ^row.*{number}    | row 1 -12.5E-03        | -0.0125
            ^ 1.000{number}   | ' 1.000-2.500'         | -2.5
            """)
    void picksTheLastMatchOfAPattern(String pattern, String text, double value) throws EvaluationFailure {
        assertEquals(value, new Output("lift", "", Output.compile(pattern)).valueIn(text.replace('~', '\n')));
    }

    @ParameterizedTest
    @ValueSource(strings = {"CL = 12,5", "CL = -1,234.5 N"})
    void aCommaWithinANumberIsNotItsEndUnlessThePatternSaysSo(String text) throws EvaluationFailure {
        for (String pattern : List.of("CL", "CL = {number}")) {
            assertThrows(EvaluationFailure.class, () -> new Output("lift", "", Output.compile(pattern)).valueIn(text));
        }
        assertEquals(
                Double.parseDouble(text.substring(5, 7)),
                new Output("lift", "", Output.compile("CL = {number},")).valueIn(text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\n  \"mesh\": {\n    \"objective\": 1\n  },\n  \"objective\": 2.5\n}\n",
                "{\"objective\": 1}\nlog\n{\"steps\": 3,\n \"objective\": 2.5}"
            })
    void readsAnObjectThatSpansLines(String text) throws EvaluationFailure {
        assertEquals(2.5, new Output("objective", "", null).valueIn(text));
    }

    @Test
    void aDivergedLastIterationIsNotMistakenForAnEarlierOne() {
        assertThrows(
                EvaluationFailure.class,
                () -> new Output("lift", "", Output.compile("CL = {number}")).valueIn("CL = 1\nCL = *****"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -a^2                          | -4
            2**3^2 / b - a - 1            | 125
            a * (b + 1e1) * -.5           | -14
            max(a, b, 3) + min(a, b)      | 6
            sqrt(b) * cos(pi) + hypot(3,b)| 3
            """)
    void formulasFollowArithmetic(String text, double value) {
        assertEquals(value, new Formula(text, List.of("a", "b")).value(new double[] {2, 4}), 1e-14);
    }
}
