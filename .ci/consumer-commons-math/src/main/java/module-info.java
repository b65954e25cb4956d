module example {
    requires commons.math3;
    requires dev.chorda;
    requires dev.chorda.commonsmath;
    requires dev.chorda.hipparchus;
}
