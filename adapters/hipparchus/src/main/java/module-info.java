/** Drop-in replacements for Hipparchus's optimizers. */
module dev.chorda.hipparchus {
    requires transitive dev.chorda;
    requires transitive hipparchus.core;
    requires transitive hipparchus.optim;
    requires static hipparchus.fitting;
    requires static org.jspecify;

    exports dev.chorda.hipparchus;

    uses dev.chorda.hipparchus.OptimizerProvider;

    provides dev.chorda.hipparchus.OptimizerProvider with
            dev.chorda.hipparchus.internal.BuiltInOptimizers;
    provides dev.chorda.spi.NlpSolverProvider with
            dev.chorda.hipparchus.internal.HipparchusProvider;
}
