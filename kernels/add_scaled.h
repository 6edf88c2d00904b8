/* The compiler vectorises this for whichever instruction set includes it. */
static void add_scaled(double *restrict sums, const double *restrict values, double factor,
                       size_t count) {
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        sums[i] += factor * values[i];
}
