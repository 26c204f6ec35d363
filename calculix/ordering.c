/* The order of elimination, by the nested dissection of SPOOLES. */
#include <stdint.h>

#include <InpMtx.h>
#include <misc.h>

/* Of a lower triangle by columns. */
void logplast_order(int size, const uint32_t *starts, const uint32_t *rows, uint32_t *order) {
    enum { LARGEST_DOMAIN = 800, MOST_ZEROS = 1000, LARGEST_FRONT = 64, SEED = 1 };
    InpMtx *pattern = InpMtx_new();
    InpMtx_init(pattern, INPMTX_BY_ROWS, INPMTX_INDICES_ONLY, starts[size], size);
    for (int column = 0; column < size; column++)
        for (uint32_t at = starts[column]; at < starts[column + 1]; at++) InpMtx_inputEntry(pattern, column, rows[at]);
    InpMtx_changeStorageMode(pattern, INPMTX_BY_VECTORS);
    IVL *neighbours = InpMtx_fullAdjacency(pattern);
    InpMtx_free(pattern);

    Graph *graph = Graph_new();
    Graph_init2(graph, 0, size, 0, IVL_tsize(neighbours), size, IVL_tsize(neighbours), neighbours, NULL, NULL);
    ETree *tree = orderViaBestOfNDandMS(graph, LARGEST_DOMAIN, MOST_ZEROS, LARGEST_FRONT, SEED, 0, stdout);
    IV *equations = ETree_newToOldVtxPerm(tree);
    for (int at = 0; at < size; at++) order[at] = IV_entry(equations, at);
    IV_free(equations), ETree_free(tree), Graph_free(graph);
}
