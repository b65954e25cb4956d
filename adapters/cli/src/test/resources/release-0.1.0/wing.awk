BEGIN {
    if ({angle} > 3) exit 1
    lift = 0.1 * {angle} + 0.05 * {flaps}
    printf "CL = %.10e\n{\"drag\": %.10e}\n", lift, 0.01 / {chord} + 0.01 * {chord} + 0.05 * lift * lift
}
