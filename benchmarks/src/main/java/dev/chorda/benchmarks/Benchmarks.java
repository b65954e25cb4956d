package dev.chorda.benchmarks;

import dev.chorda.support.internal.Commands;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;

/** Runs the benchmark class of this package that the first argument names, with the other arguments. */
public final class Benchmarks {
    private Benchmarks() {}

    /** Runs a benchmark, as in {@code java -jar benchmarks.jar OwnTime --n 10,30}. */
    public static void main(String[] arguments) throws Throwable {
        Method main;
        try {
            String name = Benchmarks.class.getPackageName() + "." + (arguments.length == 0 ? "" : arguments[0]);
            main = Class.forName(name).getMethod("main", String[].class);
        } catch (ReflectiveOperationException e) {
            System.err.println(
                    "Give the name of a class in benchmarks/src/main/java, such as OwnTime, then its options.");
            System.exit(Commands.BAD_INPUT);
            return;
        }
        try {
            main.invoke(null, (Object) Arrays.copyOfRange(arguments, 1, arguments.length));
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }
}
