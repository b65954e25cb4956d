package dev.chorda.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.chorda.testproblems.Engineering;
import dev.chorda.testproblems.TestProblem;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * Evaluates the engineering problems for scipy_engineering.py, so that both languages solve the very same functions.
 */
public final class EngineeringServer {
    private EngineeringServer() {}

    /** Prints a line that lists the problems, then answers each line [problem's index, x...] with [f, g...]. */
    public static void main(String[] arguments) throws IOException {
        ObjectMapper json = new ObjectMapper();
        List<TestProblem> problems = Engineering.problems();
        System.out.println(json.writeValueAsString(problems.stream()
                .map(problem -> Map.of(
                        "id",
                        problem.id(),
                        "start",
                        problem.start(),
                        "lower",
                        problem.lower(),
                        "upper",
                        problem.upper(),
                        "fstar",
                        problem.optimalValue().orElseThrow()))
                .toList()));
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            double[] request = json.readValue(line, double[].class);
            TestProblem problem = problems.get((int) request[0]);
            double[] x = Arrays.copyOfRange(request, 1, request.length);
            System.out.println(Arrays.toString(
                    DoubleStream.concat(DoubleStream.of(problem.value(x)), Arrays.stream(problem.constraints(x)))
                            .toArray()));
        }
    }
}
