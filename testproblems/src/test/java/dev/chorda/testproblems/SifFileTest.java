package dev.chorda.testproblems;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SifFileTest {
    @TempDir
    Path directory;

    static String sample(String name) throws IOException {
        try (InputStream in = SifFileTest.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private TestProblem read(String text, Map<String, String> parameters) throws IOException {
        return SifFile.read(Files.writeString(directory.resolve("TEST.SIF"), text), parameters);
    }

    @Test
    void matchesItsFormulaAtASizeOfSeveralBlocks() throws IOException {
        TestProblem valley = read(sample("VALLEY.SIF").replace("\n", "\r\n"), Map.of("n", "301"));
        assertArrayEquals(new double[] {-1.2, 1, -1.2}, Arrays.copyOf(valley.start(), 3));
        double[] x = new Random(1).doubles(301).toArray();
        double expected = IntStream.range(0, 300)
                .mapToDouble(i -> 100 * StrictMath.pow(x[i + 1] - x[i] * x[i], 2) + StrictMath.pow(x[i] - 1, 2))
                .sum();
        assertEquals(expected, valley.value(x), 1e-13 * expected);
        assertEquals(
                1,
                IntStream.range(0, 2000)
                        .parallel()
                        .mapToDouble(k -> valley.value(x))
                        .distinct()
                        .count());
    }

    @Test
    void ignoresWhatFollowsTheBracketOfAnIndexedName() throws IOException {
        String aligned = sample("VALLEY.SIF").replace("E(I)      -1.0", "E(I)      0.25");
        double[] x = {2, 3};
        assertEquals(
                100 * 4 * 4 + 1,
                read(aligned.replace("      0.25", "     0.25"), Map.of()).value(x),
                1e-9);
    }

    @Test
    void readsAliasesAndRareCodes() throws IOException {
        TestProblem problem = read(sample("ALIASES.SIF"), Map.of());
        double[] x = {-1, 2, 4};
        assertEquals(-1 + 2 - 6, problem.value(x));
        assertArrayEquals(new double[] {-4, 6, 2, 32, -14}, problem.constraints(x));
        assertEquals(12, problem.constraints(new double[] {3, 2, 4})[3]);
        assertArrayEquals(new double[] {NEGATIVE_INFINITY, NEGATIVE_INFINITY, 4}, problem.lower());
        assertArrayEquals(new double[] {0, POSITIVE_INFINITY, 4}, problem.upper());
        assertArrayEquals(new double[] {0, -5, 0, 0, NEGATIVE_INFINITY}, problem.constraintLower());
        assertArrayEquals(new double[] {POSITIVE_INFINITY, 0, 0, POSITIVE_INFINITY, 0}, problem.constraintUpper());
        assertTrue(problem.isLinear(0));
        assertFalse(problem.isLinear(3));
    }

    @Test
    void readsFreeFormatAndAVariableThatOnlyAnElementNames() throws IOException {
        TestProblem problem = read("""
                NAME          FREE
                FREE FORMAT
                GROUPS;N COST $ a comment
                VARIABLES;_X COST 2.0
                ELEMENT TYPE;EV CUBE V
                ELEMENT USES;T E CUBE;V E V_Y
                GROUP USES;E COST E 0.5
                ENDATA
                ELEMENTS      FREE
                FREE FORMAT
                INDIVIDUALS;T CUBE;F__V**3
                ENDATA
                """, Map.of());
        assertEquals(2 + 4, problem.value(new double[] {1, 2}));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -V**2                        | -4
            2**3**2 + V                  | 514
            7/2*V                        | 6
            7/V                          | 3.5
            2**(-1) + V**(-1)            | 0.5
            (-V)**3                      | -8
            1.5D1 - v - 1                | 12
            MAX(1.0, V, -3.0) + MIN(V,0) | 2
            MOD(-7.0, V) + SIGN(3.0, -V) | -4
            DABS(-V) + LOG10(50*V)       | 4
            ASIN(V/2) - 2*ATAN(V/2)      | 0
            NINT(V/4) + INT(-V/3)        | 1
            TANH(V) - SINH(V)/COSH(V)    | 0
            """)
    void followsFortran(String expression, double atTwo) throws IOException {
        String text = sample("VALLEY.SIF").replace("V ** 2", expression).replace("T * T", "T");
        // The objective is now 100 (x2 - element(x1)) + x1 - 1.
        assertEquals(atTwo, (1 - read(text, Map.of()).value(new double[] {2, 0})) / 100, 1e-14);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            V ** 2      | V ** W      | 'W' is not a variable
            V ** 2      | (V ** 2     | expected ')'
            V ** 2      | BESSEL(V)   | not an intrinsic
            1.0D-2      | 1.0X-2      | not a number
            X(I+1)      | X(I+2)      | 'I+2' has no value
            E(I)      - | F(I)      - | no element 'F1'
            BOUNDS      | BOUNCE      | not a section's name
            FR VALLEY   | FQ VALLEY   | the code 'FQ'
            """)
    void namesTheLineAndTheCause(String right, String wrong, String cause) throws IOException {
        String text = sample("VALLEY.SIF");
        long line = text.substring(0, text.indexOf(right))
                        .chars()
                        .filter(c -> c == '\n')
                        .count()
                + 1;
        String message = assertThrows(ProblemFileException.class, () -> read(text.replace(right, wrong), Map.of()))
                .getMessage();
        assertTrue(message.contains("line " + line + ": ") && message.contains(cause), message);
    }

    @Test
    void refusesHugeSizesUnknownParametersAndFortran() throws IOException {
        String text = sample("VALLEY.SIF");
        assertTrue(assertThrows(ProblemFileException.class, () -> read(text, Map.of("N", "2000000000")))
                .getMessage()
                .contains("limit"));
        assertTrue(assertThrows(ProblemFileException.class, () -> read(text, Map.of("M", "3")))
                .getMessage()
                .contains("are [N]"));
        String external = sample("ALIASES.SIF").replace(" L  NEG", " F  SOLVER");
        assertTrue(assertThrows(ProblemFileException.class, () -> read(external, Map.of()))
                .needsFortran());
    }

    @Test
    void aSpreadsheetsSetFileReadsAsTheCleanOne() throws IOException {
        Files.writeString(directory.resolve("VALLEY.SIF"), sample("VALLEY.SIF"));
        Files.writeString(directory.resolve("CALLS.SIF"), sample("ALIASES.SIF").replace(" L  NEG", " F  SOLVER"));
        Path set = Files.writeString(
                directory.resolve("set.csv"),
                "\uFEFFMy problems;;\r\n\r\nID;File;Parameters;N;FStar\r\n;;;;\r\nV-4;.\\VALLEY.SIF;N=4;4;1,5E-3\r\nC;CALLS.SIF;;;\r\n");
        ProblemSet read = ProblemSet.read(set);
        assertEquals(
                List.of("V-4"), read.problems().stream().map(TestProblem::id).toList());
        assertEquals(1.5e-3, read.problems().get(0).optimalValue().orElseThrow());
        assertEquals(Set.of("C"), read.skipped().keySet());
        Files.writeString(set, "id,file,n\nV,VALLEY.SIF,3\n");
        assertTrue(assertThrows(IOException.class, () -> ProblemSet.read(set))
                .getMessage()
                .contains("line 2: n is 3"));
        Files.writeString(set, "id,file,parameters\nV,VALLEY.SIF,\"N=2,000\"\n");
        assertTrue(assertThrows(IOException.class, () -> ProblemSet.read(set))
                .getMessage()
                .contains("may be thousands"));
        assertTrue(assertThrows(IOException.class, () -> SifFile.read(directory.resolve("VALLEY.SIF"), Map.of("N", "")))
                .getMessage()
                .contains("the value given for N is ''"));
    }
}
