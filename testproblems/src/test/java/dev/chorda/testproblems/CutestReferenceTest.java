package dev.chorda.testproblems;

import static dev.chorda.testproblems.Reference.assertClose;
import static dev.chorda.testproblems.Reference.numbers;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.support.internal.TextFile;
import dev.chorda.testproblems.internal.sif.SifProblem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Holds the reader to the values of CUTEst's Fortran decoder. */
class CutestReferenceTest {
    private static final Set<String> NEED_FORTRAN = Set.of("HS67", "HS85", "HS88", "HS89", "HS90", "HS91", "HS92");

    @TestFactory
    Stream<DynamicTest> everyInstanceMatchesTheDecoder() throws IOException {
        return Reference.lines("cutest/reference-values.jsonl").stream()
                .map(expected -> DynamicTest.dynamicTest(expected.get("id").asText(), () -> check(expected)));
    }

    @Test
    void aSetSkipsExternalFortranVisibly() throws IOException {
        ProblemSet set = ProblemSet.read(Reference.path("cutest/sets/fibo.csv"));
        assertEquals(33, set.problems().size());
        assertEquals(
                Set.of("HS67", "HS85", "HS88", "HS89", "HS90"), set.skipped().keySet());
        assertEquals(1, set.problems().get(0).optimalValue().orElseThrow());
    }

    private static void check(JsonNode expected) throws IOException {
        Path file = Reference.path("cutest/" + expected.get("file").asText());
        Map<String, String> parameters = new HashMap<>();
        for (String setting : expected.get("parameters").asText().split(";")) {
            if (!setting.isEmpty()) {
                parameters.put(setting.split("=")[0], setting.split("=")[1]);
            }
        }
        if (NEED_FORTRAN.contains(expected.get("id").asText())) {
            assertTrue(assertThrows(ProblemFileException.class, () -> SifFile.read(file, parameters))
                    .needsFortran());
            return;
        }
        SifProblem sif = SifProblem.parse(TextFile.read(file), parameters);
        assertEquals(
                expected.get("variables").valueStream().map(JsonNode::asText).toList(), sif.variableNames());
        assertEquals(
                expected.get("constraints").valueStream().map(JsonNode::asText).toList(), sif.constraintNames());
        assertClose(numbers(expected.get("lower"), NEGATIVE_INFINITY), sif.lower(), "lower");
        assertClose(numbers(expected.get("upper"), POSITIVE_INFINITY), sif.upper(), "upper");
        assertClose(numbers(expected.get("constraint_lower"), NEGATIVE_INFINITY), sif.constraintLower(), "c lower");
        assertClose(numbers(expected.get("constraint_upper"), POSITIVE_INFINITY), sif.constraintUpper(), "c upper");
        assertClose(numbers(expected.get("x0")), sif.start(), "start");
        for (String point : new String[] {"0", "1"}) {
            double[] x = numbers(expected.get("x" + point));
            assertClose(new double[] {expected.get("f" + point).asDouble()}, new double[] {sif.objective(x)}, "f");
            assertClose(numbers(expected.get("c" + point)), sif.constraints(x), "c" + point);
        }
    }
}
