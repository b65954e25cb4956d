package dev.chorda.knitro;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.ptr.PointerByReference;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolver;
import java.lang.ref.Reference;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Artelys KNITRO 13 to 16 as an {@link NlpSolver}, through its C library: active-set SQP with L-BFGS, as in Xuan
 * (2023). It holds one licence until it is closed, and solves one problem at a time.
 *
 * <pre>{@code
 * try (KnitroSolver knitro = KnitroSolver.open()) {
 *     Result result = FdSqp.builder().nlpSolver(knitro).build().minimize(problem);
 * }
 * }</pre>
 */
public final class KnitroSolver implements NlpSolver, AutoCloseable {
    private final KnitroLibrary knitro;
    private final String release;
    private final PointerByReference licence = new PointerByReference();
    private boolean closed;

    private KnitroSolver(String library) {
        knitro = load(library);
        byte[] text = new byte[64];
        knitro.KN_get_release(text.length, text);
        release = Native.toString(text);
        int code = knitro.KN_checkout_license(licence);
        if (code != 0 || licence.getValue() == null) {
            throw noLicence(code);
        }
        try { // The licence is really taken by the first context, and a run should not start without one.
            knitro.KN_free(newContext());
        } catch (KnitroUnavailableException refusal) {
            knitro.KN_release_license(licence);
            throw refusal;
        }
    }

    /**
     * Loads KNITRO from {@code $KNITRODIR/lib} if that variable is set, and otherwise from the system's library path.
     *
     * @throws KnitroUnavailableException if there is no library, or no licence
     */
    public static KnitroSolver open() {
        String home = System.getenv("KNITRODIR");
        return home == null || home.isBlank()
                ? new KnitroSolver("knitro")
                : open(Path.of(home, "lib", System.mapLibraryName("knitro")));
    }

    /**
     * Loads KNITRO from this file, such as {@code libknitro.so}.
     *
     * @throws KnitroUnavailableException if it is not KNITRO's library, or there is no licence
     */
    public static KnitroSolver open(Path library) {
        return new KnitroSolver(library.toAbsolutePath().toString());
    }

    private static KnitroLibrary load(String library) {
        try {
            NativeLibrary symbols = NativeLibrary.getInstance(library);
            for (Method function : KnitroLibrary.class.getDeclaredMethods()) {
                Objects.requireNonNull(symbols.getFunction(function.getName()));
            }
            return Native.load(library, KnitroLibrary.class);
        } catch (UnsatisfiedLinkError missing) {
            throw new KnitroUnavailableException(
                    "cannot load KNITRO's C library from '" + library + "'; install Artelys Knitro 13 or later (or its"
                            + " Python package, with 'pip install knitro') and set KNITRODIR to the folder that holds"
                            + " lib/" + System.mapLibraryName("knitro") + ", or use Chorda's own solver, the default",
                    missing);
        }
    }

    private KnitroUnavailableException noLicence(int code) {
        return new KnitroUnavailableException(
                release + " found no valid licence (code " + code + "); get one from Artelys and put its file in your"
                        + " home folder or name it in ARTELYS_LICENSE, or use Chorda's own solver, the default",
                null);
    }

    private PointerByReference newContext() {
        PointerByReference context = new PointerByReference();
        int code = knitro.KN_new_lm(licence.getValue(), context);
        if (code != 0 || context.getValue() == null) {
            throw noLicence(code);
        }
        return context;
    }

    @Override
    public synchronized NlpSolution solve(Nlp problem) {
        if (closed) {
            throw new IllegalStateException("this KnitroSolver is closed; keep it open until the run has ended");
        }
        PointerByReference context = newContext();
        KnitroSolve solve = new KnitroSolve(knitro, context.getValue(), problem);
        try {
            int status = solve.run();
            if (status == KnitroLibrary.BAD_LICENCE) {
                throw noLicence(status);
            }
            return solve.solution(status);
        } finally {
            knitro.KN_free(context);
            Reference.reachabilityFence(solve); // KNITRO holds its callbacks until the context is freed.
        }
    }

    /** Returns the licence. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            knitro.KN_release_license(licence);
        }
    }

    /** Returns KNITRO's name and release. */
    @Override
    public String toString() {
        return release;
    }
}
