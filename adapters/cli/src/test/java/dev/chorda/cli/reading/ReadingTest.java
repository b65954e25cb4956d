package dev.chorda.cli.reading;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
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
        "0.15E 04, 1500",
        "'{\"objective\": 0.25-101}', 0.25e-101",
        "'{\"1.5-3\": [\"\\\"\", NaN], \"objective\": \u22120.15E 04}', -1500",
        "'{\"objective\": -1.5D0, \"x1d2\": 3}', -1.5",
        "'{\"objective\": \"4\"}', 4"
    })
    void readsTheLastLineAsFortranAndCPrintIt(String line, double value) throws EvaluationFailure {
        assertEquals(value, lastLine("step 1 of 2\n" + line + "\n \n"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "NaN",
                "-nan(ind)",
                "Infinity",
                "1.#INF00",
                "1.#J",
                "-1.$",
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
        assertThrows(EvaluationFailure.class, () -> lastLine("1\nlog\n".substring(0, line.isEmpty() ? 0 : 6) + line));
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
        assertEquals(value, read(pattern, text.replace('~', '\n')));
    }

    private static double read(String pattern, String text) throws EvaluationFailure {
        return valueIn(
                new Output("f", "f", "", new NumberPattern(pattern), "", false, false, 1), text.replace('~', '\n'));
    }

    /** Ways in which users point at the number in "f = 1". */
    private static final List<String> PATTERNS =
            List.of("f", "f =", "f = {number}", "f\\s*=\\s*{number}", ".*f = {number}");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.15E 04           | 1500
            0.15D- 4           | 0.15e-4
            2.0000+6           | 2e6
            1.5-3              | 0.0015
            1.-101             | 1e-101
            \u22122.5e\u22121  | -0.25
            \u20137            | -7
            1.5kg              | 1.5
            """)
    void everyPatternReadsTheWholeNumber(String number, double value) throws EvaluationFailure {
        for (String pattern : PATTERNS) {
            assertEquals(value, read(pattern, "f = 9~f = " + number + "~done"), pattern);
        }
        if (!number.contains("- ")) {
            assertEquals(value, read("^f.*{number}", "f = " + number));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            f = 1.234,5         | 1.234,5
            f = 1'234.5         | 1'234.5
            f = 1\u202F234.5    | 234.5
            f = 1.234.567       | 1.234.567
            f = 1.5 x 10^3      | 10^3
            f = 1.5-3kg         | 1.5-3kg
            f = 3.5~f = NA      | f = NA
            f = 3.5~f = failed  | f = failed
            f = 3.5~f =         | f =
            f =~12 warnings     | ``
            """)
    void whatCouldBeMisreadFailsAndIsShown(String text, String shown) {
        for (String pattern : PATTERNS) {
            String reason = assertThrows(EvaluationFailure.class, () -> read(pattern, text), pattern)
                    .getMessage();
            assertTrue(reason.contains(shown), reason);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ^f.*{number}   | f = 12,5
            ^f.*{number}   | f = 1'234.5
            f = ([\\d.]+)  | f = 1.5e-3
            mass {number}  | mass 3~mass n/a
            """)
    void aPatternNeverSettlesForAPieceOrAnEarlierValue(String pattern, String text) {
        assertThrows(EvaluationFailure.class, () -> read(pattern, text));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            f = {number}          | f = 1 234.5                  | 1
            f = {number}          | f = 10.5~f =  9.5            | 9.5
            f = {number}          | f = 1.000-2.500              | 1
            ^{number}             | 1.234,5.678                  | 1.234
            .*{number}            | 1,2,3.5                      | 3.5
            mass                  | mass 3~mass matrix done      | 3
            mass                  | Total mass~  12.5~done       | 12.5
            mass\\n *{number}     | Total mass~  12.5 kg         | 12.5
            {number}              | 3~status: none               | 3
            f = {number} final    | f = 3 final~f = 4 trial      | 3
            .*f = {number}        | f = 1 f = 2~g = 3            | 2
            """)
    void columnsAndHeadingsAreStillRead(String pattern, String text, double value) throws EvaluationFailure {
        assertEquals(value, read(pattern, text));
    }

    /** Were the search quadratic, it would exhaust its allowance of reads. */
    @Test
    void aLeadingWildcardIsLinearInTheLine() throws EvaluationFailure {
        String line = "0.12345 ".repeat(50_000);
        assertEquals(2, read(".*f = {number}", line + "~f = 2 " + line + "~" + line));
    }

    @ParameterizedTest
    @ValueSource(strings = {"CL = 12,5", "CL = -1,234.5 N"})
    void aCommaWithinANumberIsNotItsEndUnlessThePatternSaysSo(String text) throws EvaluationFailure {
        for (String pattern : List.of("CL", "CL = {number}")) {
            assertThrows(EvaluationFailure.class, () -> read(pattern, text));
        }
        assertEquals(Double.parseDouble(text.substring(5, 7)), read("CL = {number},", text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\n  \"mesh\": {\n    \"objective\": 1\n  },\n  \"objective\": 2.5\n}\n",
                "{\"objective\": 1}\nlog\n{\"steps\": 3,\n \"objective\": 2.5}"
            })
    void readsAnObjectThatSpansLines(String text) throws EvaluationFailure {
        assertEquals(2.5, lastLine(text));
    }

    @Test
    void aDivergedLastIterationIsNotMistakenForAnEarlierOne() {
        assertThrows(EvaluationFailure.class, () -> read("CL = {number}", "CL = 1\nCL = *****"));
    }

    @Test
    void aVectorIsEveryMatchOrAnArrayAndHasNoGaps() throws EvaluationFailure {
        Output matches = new Output("s", "s", "", new NumberPattern("s = {number}"), "", false, true, 0);
        assertArrayEquals(
                new double[] {1, -2},
                matches.in(new Printout("it", "s = 1\nt = 5\ns = -2")).entries());
        assertThrows(EvaluationFailure.class, () -> valueIn(matches, "s = 1\ns = NA\ns = 3"));
        assertArrayEquals(
                new double[] {1, 20},
                Output.inJson("s").in(new Printout("it", "{\"s\": [1, 2D1]}")).entries());
        assertThrows(EvaluationFailure.class, () -> valueIn(Output.inJson("s"), "{\"s\": [1, null]}"));
    }

    private static double lastLine(String text) throws EvaluationFailure {
        return valueIn(Output.inJson("objective"), text);
    }

    private static double valueIn(Output output, String text) throws EvaluationFailure {
        return output.in(new Printout("the output", text)).entries()[0];
    }

    /** Reads a later evaluation's text, after a first one. */
    private static double readAfter(String pattern, String first, String later) throws EvaluationFailure {
        List<Output> outputs = List.of(new Output("f", "f", "", new NumberPattern(pattern), "", false, false, 1));
        Map<String, Surroundings> usual = Map.of();
        double value = Double.NaN;
        for (String text : List.of(first, later)) {
            Reading reading = new Reading(new Outputs(outputs, Set.of("f"), null));
            reading.take(outputs, new Printout("the output", text));
            usual = usual.isEmpty() ? reading.surroundings() : usual;
            reading.requireLike(usual);
            value = Objects.requireNonNull(reading.values.get("f"))[0];
        }
        return value;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            750         | 1.5k
            1.5k        | 1.5k
            750         | 1.5 k
            750         | 1.5 million
            750         | 1.5meg
            600 fF      | 1.2 pF
            600fF       | 1.2pF
            600    fF   | 1.2    pF
            600 [mV]    | 1.2 [V]
            600 mW      | 1.2 MW
            999 KiB/s   | 1.2 MiB/s
            59 s        | 1.2 min
            59 seconds  | 1.2 minutes
            0.5         | 1.2 %
            1.2 kN      | 950
            950.0       | 1 234.5
            1 234.5     | 1 234.5
            950.0 12.5  | 1 234.5 12.5
            750         | 1.#J
            750         | 1.5E+
            750         | 1.5 E+03
            750         | 1.5-
            45          | 1:30
            2           | 1/2
            """)
    void aNumberThatItsSurroundingsChangeFailsAndIsShown(String first, String later) {
        for (String pattern :
                Stream.concat(PATTERNS.stream(), Stream.of("f = ([\\d.#J]+)")).toList()) {
            String reason = assertThrows(
                            EvaluationFailure.class, () -> readAfter(pattern, "f = " + first, "f = " + later), pattern)
                    .getMessage();
            assertTrue(reason.contains(later), reason);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            f = {number}        | 600 fF            | 12 fF                   | 12
            f = {number}        | 600 fF            | 12 fF (clipped)         | 12
            f = {number}        | 1 second          | 2 seconds               | 2
            f = {number}        | 3 \u00B5m         | 4 um                    | 4
            f = {number}        | 3 converged       | 4 stalled               | 4
            f = {number}        | 3                 | 4 in 12 iterations      | 4
            f = {number}        | 3                 | 4 at step 2             | 4
            f = {number}        | 3                 | 4 n = 7                 | 4
            f = {number}        | 3                 | 4, m = 7                | 4
            f = {number}        | 3.5 12.0          | 4 120.5                 | 4
            f = {number}        | 3.5 12.0          | 4.5-12.0                | 4.5
            f = {number}        | 3                 | 4.  Done.               | 4
            f = {number}k       | 1.5k              | 2.5k                    | 2.5
            'f = {number} '     | 1 234.5           | 2 345.6                 | 2
            f = {number} [A-F]  | 3 A               | 4 C                     | 4
            """)
    void columnsRemarksAndASteadyUnitArePassedOver(String pattern, String first, String later, double value)
            throws EvaluationFailure {
        assertEquals(value, readAfter(pattern, "f = " + first, "f = " + later));
    }

    @Test
    void aPatternThatSkipsTheUnitOrTheFirstDigitsDoesNotHideThem() {
        assertThrows(EvaluationFailure.class, () -> readAfter("f = {number} \\w+", "f = 600 fF", "f = 1.2 pF"));
        assertThrows(EvaluationFailure.class, () -> readAfter("^f.*{number}", "f = 950.0", "f = 1 234.5"));
    }

    /** A label only spares the search from trying other places. In a group, the same pattern has none. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "^\\s*ab = {number}",
                "^ab = {number}",
                "ab?c* = {number}",
                "\\bb = {number}",
                "a\\.b\\(1\\) = {number}",
                "^ +ab ="
            })
    void aLabelChangesNoMatch(String pattern) throws EvaluationFailure {
        String text = "ab = 1\n\n  ab = 2\nxab = 3\n\tab = 4 b = 5\na = 6\nacc = 7\na.b(1) = 8\n";
        assertArrayEquals(
                new Output("f", "f", "", new NumberPattern("(?:)" + pattern), "", false, true, 0)
                        .in(new Printout("it", text))
                        .entries(),
                new Output("f", "f", "", new NumberPattern(pattern), "", false, true, 0)
                        .in(new Printout("it", text))
                        .entries());
    }
}
