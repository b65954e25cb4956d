module example {
    requires dev.chorda;
    requires dev.chorda.hipparchus;
    requires hipparchus.core;
    requires hipparchus.optim;
}
