package dev.chorda.testproblems;

import dev.chorda.support.internal.TextFile;
import dev.chorda.testproblems.internal.sif.SifError;
import dev.chorda.testproblems.internal.sif.SifProblem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Reads a problem of the CUTEst collection, or any other in the Standard Input Format.
 *
 * <pre>{@code
 * TestProblem problem = SifFile.read(Path.of("ARWHEAD.SIF"), Map.of("N", "100"));
 * double first = problem.value(problem.start());
 * }</pre>
 *
 * <p>Integer variables are read as continuous ones. The problem has no optimal value, since files give none reliably.
 */
public final class SifFile {
    private SifFile() {}

    /**
     * Reads a problem at the size that its file sets.
     *
     * @throws ProblemFileException if the file is malformed or too large, or calls external Fortran
     */
    public static TestProblem read(Path file) throws IOException {
        return read(file, Map.of());
    }

    /**
     * Reads a problem, with other values on the lines that its file marks {@code $-PARAMETER}.
     *
     * @throws ProblemFileException if the file is malformed or too large, calls external Fortran, or lacks a parameter
     */
    public static TestProblem read(Path file, Map<String, String> parameters) throws IOException {
        SifProblem sif;
        try {
            sif = SifProblem.parse(TextFile.read(file), parameters);
        } catch (SifError e) {
            throw new ProblemFileException(file + ", " + e.getMessage(), e.needsFortran());
        }
        return TestProblem.builder(sif.name(), sif.start())
                .bounds(sif.lower(), sif.upper())
                .objective(sif::objective)
                .constraints(sif::constraints, sif.constraintLower(), sif.constraintUpper())
                .linear(IntStream.range(0, sif.constraintNames().size())
                        .filter(sif::isLinear)
                        .toArray())
                .build();
    }
}
