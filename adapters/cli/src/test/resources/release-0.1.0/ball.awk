BEGIN {
    if ({y} > limit) exit 1
    printf "{\"cost\": %.5g, \"inner\": %.5g, \"outer\": %.5g}\n", \
        ({x} - 3) ^ 2 + ({y} - 2) ^ 2 + ({z} - 1) ^ 2, ({x}) ^ 2 + ({y}) ^ 2 + ({z}) ^ 2, {x} + {y}
}
