package dev.chorda.knitro.internal;

import dev.chorda.knitro.KnitroSolver;
import dev.chorda.spi.NlpSolver;
import dev.chorda.spi.NlpSolverProvider;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** KNITRO by name. All callers share one licence, which the process holds from the first use until it ends. */
public final class KnitroProvider implements NlpSolverProvider {
    private static @Nullable KnitroSolver shared;

    @Override
    public String name() {
        return "knitro";
    }

    @Override
    public NlpSolver create() {
        return open();
    }

    private static synchronized KnitroSolver open() {
        if (shared == null) {
            String file = System.getenv("CHORDA_KNITRO_OPTIONS");
            KnitroSolver knitro = KnitroSolver.open();
            try {
                shared = file == null || file.isBlank() ? knitro : knitro.options(Path.of(file));
            } catch (IllegalArgumentException refusal) {
                knitro.close();
                throw refusal;
            }
        }
        return shared;
    }
}
