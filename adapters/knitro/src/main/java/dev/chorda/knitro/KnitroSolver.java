package dev.chorda.knitro;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolver;
import java.lang.ref.Reference;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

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
    private Consumer<Pointer> options = context -> {};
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
        if (closed) {
            throw new IllegalStateException("this KnitroSolver is closed; keep it open until the run has ended");
        }
        PointerByReference context = new PointerByReference();
        int code = knitro.KN_new_lm(licence.getValue(), context);
        if (code != 0 || context.getValue() == null) {
            throw noLicence(code);
        }
        return context;
    }

    /**
     * Sets one of KNITRO's numeric options by its name, for all later solves. It overrides what Chorda sets.
     *
     * @return this solver
     * @throws IllegalArgumentException if KNITRO refuses the name or the value
     */
    public KnitroSolver option(String name, double value) {
        return add(context -> knitro.KN_set_param_by_name(context, name, value), "the option " + name + " = " + value);
    }

    /**
     * Does the same for all the options in one of KNITRO's option files, such as {@code knitro.opt}.
     *
     * @return this solver
     * @throws IllegalArgumentException if KNITRO cannot read the file, or refuses an option in it
     */
    public KnitroSolver options(Path file) {
        return add(context -> knitro.KN_load_param_file(context, file.toString()), "the options in " + file);
    }

    /** Tries a setting on an empty context first, so that a mistake shows before any evaluation. */
    private synchronized KnitroSolver add(ToIntFunction<Pointer> setting, String subject) {
        Consumer<Pointer> checked = context -> {
            int code = setting.applyAsInt(context);
            if (code != 0) {
                throw new IllegalArgumentException(release + " refuses " + subject + " (code " + code
                        + "); see its manual's list of user options");
            }
        };
        PointerByReference context = newContext();
        try {
            checked.accept(context.getValue());
        } finally {
            knitro.KN_free(context);
        }
        options = options.andThen(checked);
        return this;
    }

    @Override
    public synchronized NlpSolution solve(Nlp problem) {
        PointerByReference context = newContext();
        KnitroSolve solve = new KnitroSolve(knitro, context.getValue(), problem);
        try {
            int status = solve.run(options);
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
