/** Chorda's methods, on plain arrays. */
module dev.chorda {
    requires ejml.core;
    requires ejml.ddense;
    requires static org.jspecify;

    exports dev.chorda;
    exports dev.chorda.difference;
    exports dev.chorda.spi;

    uses dev.chorda.spi.NlpSolverProvider;
}
