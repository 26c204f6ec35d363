/* The order of elimination, by the nested dissection of SPOOLES. */
#include <malloc.h>
#include <stdint.h>

#include <InpMtx.h>
#include <misc.h>

/* Of a matrix as CalculiX holds it: for each column the count of its entries below the diagonal, and their rows from 1. */
void logplast_order(int size, const int *counts, const int *rows, uint32_t *order) {
    enum { LARGEST_DOMAIN = 800, MOST_ZEROS = 1000, LARGEST_FRONT = 64, SEED = 1 };
    int len = size;
    for (int column = 0; column < size; column++) len += counts[column];
    InpMtx *pattern = InpMtx_new();
    InpMtx_init(pattern, INPMTX_BY_ROWS, INPMTX_INDICES_ONLY, len, size);
    for (int column = 0; column < size; column++) {
        InpMtx_inputEntry(pattern, column, column);
        for (int at = 0; at < counts[column]; at++) InpMtx_inputEntry(pattern, column, *rows++ - 1);
    }
    InpMtx_changeStorageMode(pattern, INPMTX_BY_VECTORS);
    IVL *neighbours = InpMtx_fullAdjacency(pattern);
    InpMtx_free(pattern);

    Graph *graph = Graph_new();
    Graph_init2(graph, 0, size, 0, IVL_tsize(neighbours), size, IVL_tsize(neighbours), neighbours, NULL, NULL);
    ETree *tree = orderViaBestOfNDandMS(graph, LARGEST_DOMAIN, MOST_ZEROS, LARGEST_FRONT, SEED, 0, stdout);
    IV *equations = ETree_newToOldVtxPerm(tree);
    for (int at = 0; at < size; at++) order[at] = IV_entry(equations, at);
    IV_free(equations), ETree_free(tree), Graph_free(graph);
#ifdef __GLIBC__
    malloc_trim(0); /* Or the many small pieces of that work stay in memory beside the factors. */
#endif
}
