/* The exact solver's inner loops. The including file defines VECTOR_BYTES. Every sum takes its
 * terms in one order, so all back ends give the same bits. */

typedef double reals __attribute__((vector_size(VECTOR_BYTES), may_alias));

static void add_tile_product(cs_tile *restrict sums, const cs_tile *restrict left,
                             const cs_tile *restrict right, unsigned strips) {
    enum { WIDTH = sizeof(reals) / sizeof(double) };
    for (size_t top = 0; top < CS_TILE; top += CS_STRIP)
        for (size_t column = 0; strips >> top / CS_STRIP & 1 && column < CS_TILE;
             column += 2 * WIDTH) {
            reals own[CS_STRIP][2];
#pragma GCC unroll 4
            for (size_t row = 0; row < CS_STRIP; row++) {
                own[row][0] = *(const reals *)&sums->at[top + row][column];
                own[row][1] = *(const reals *)&sums->at[top + row][column + WIDTH];
            }
#pragma GCC unroll 4
            for (size_t k = 0; k < CS_TILE; k++) {
                reals a = *(const reals *)&right->at[k][column],
                      b = *(const reals *)&right->at[k][column + WIDTH];
#pragma GCC unroll 4
                for (size_t row = 0; row < CS_STRIP; row++) {
                    own[row][0] += left->at[top + row][k] * a;
                    own[row][1] += left->at[top + row][k] * b;
                }
            }
#pragma GCC unroll 4
            for (size_t row = 0; row < CS_STRIP; row++) {
                *(reals *)&sums->at[top + row][column] = own[row][0];
                *(reals *)&sums->at[top + row][column + WIDTH] = own[row][1];
            }
        }
}

static void add_row_product(double *restrict sums, const double *restrict row,
                            const cs_tile *restrict tile) {
    enum { PARTS = CS_TILE * sizeof(double) / sizeof(reals) };
    reals own[PARTS];
    __builtin_memcpy(own, sums, sizeof own);
#pragma GCC unroll 4
    for (size_t k = 0; k < CS_TILE; k++)
#pragma GCC unroll 8
        for (size_t i = 0; i < PARTS; i++)
            own[i] += row[k] * ((const reals *)tile->at[k])[i];
    __builtin_memcpy(sums, own, sizeof own);
}
