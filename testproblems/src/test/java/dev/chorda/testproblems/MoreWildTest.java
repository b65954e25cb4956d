package dev.chorda.testproblems;

import static dev.chorda.testproblems.Reference.assertClose;
import static dev.chorda.testproblems.Reference.numbers;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class MoreWildTest {
    @Test
    void rosenbrockHasItsKnownValues() {
        TestProblem rosenbrock = MoreWild.problems().get(6);
        assertEquals("MW07", rosenbrock.id());
        assertEquals(24.2, rosenbrock.value(rosenbrock.start()), 1e-13);
        assertEquals(0, rosenbrock.value(new double[] {1, 1}));
    }

    @Test
    void startsAndResidualsMatchTheReference() throws IOException {
        List<JsonNode> reference = Reference.lines("more-wild/reference-values.jsonl");
        assertEquals(reference.size(), MoreWild.problems().size());
        for (int k = 0; k < reference.size(); k++) {
            JsonNode expected = reference.get(k);
            TestProblem problem = MoreWild.problems().get(k);
            assertEquals(expected.get("id").asText(), problem.id());
            assertClose(numbers(expected.get("x0")), problem.start(), problem.id());
            assertClose(numbers(expected.get("r0")), problem.residuals(problem.start()), problem.id());
            assertClose(numbers(expected.get("r1")), problem.residuals(numbers(expected.get("x1"))), problem.id());
        }
    }

    @Test
    void firstAndOptimalValuesMatchTheReference() throws IOException {
        List<String> rows = Files.readAllLines(Reference.path("more-wild/problems.csv"));
        for (int k = 1; k < rows.size(); k++) {
            String[] row = rows.get(k).split(",");
            TestProblem problem = MoreWild.problems().get(k - 1);
            assertEquals(1, problem.value(problem.start()) / Double.parseDouble(row[6]), 1e-13, row[0]);
            assertEquals(Double.parseDouble(row[7]), problem.optimalValue().orElseThrow(), row[0]);
        }
    }
}
