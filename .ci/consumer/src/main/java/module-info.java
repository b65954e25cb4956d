module example {
    requires dev.chorda.hipparchus;
}
