/** Drop-in replacements for the optimizers of Commons Math 3. */
module dev.chorda.commonsmath {
    requires transitive commons.math3;
    requires transitive dev.chorda.hipparchus;
    requires static org.jspecify;

    exports dev.chorda.commonsmath;
}
