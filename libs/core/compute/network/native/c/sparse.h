// The first layer's sparse inputs, as in assembly/sparse.ts.

enum { MAX_CHUNKS = 8 * CHUNKS };

#define EACH_ENTRY(entry, memory, run)                                  \
  for (const Entry *entry = (const Entry *)(memory + run->first_entry), \
                   *end_ = (const Entry *)(memory + run->end_entry);    \
       entry < end_; entry++)

// For `chunks` of each row, from byte `column` on. Forward, it sets `by_row` from the matrix;
// backward, it adds `by_row` to the matrix.
INLINE void sparse_columns(bool is_forward, size_t chunks, const Tile *tile, char *matrix,
                           size_t row_bytes, size_t column) {
  const size_t width = vectors_in(chunks);
  const char *memory = tile->memory;
  char *row = tile->by_row + column, *end = row + tile->rows * row_bytes;
  matrix += column;
  for (const Run *run = tile->runs; row < end; run++) {
    Vector sums[MAX_CHUNKS / CHUNKS];
    UNROLLED (j, width) sums[j] = splat(0);
    if (is_forward)
      EACH_ENTRY (entry, memory, run)
        UNROLLED (j, width) {
          const Vector weights = load_part(matrix + entry->input * row_bytes, j, chunks);
          sums[j] = madd(AVX(set1)(entry->value), weights, sums[j]);
        }
    for (const char *run_end = row + run->rows * row_bytes; row < run_end; row += row_bytes) {
      UNROLLED (j, width) {
        if (is_forward) store_part(row, j, chunks, sums[j]);
        else sums[j] += load_part(row, j, chunks);
      }
    }
    if (!is_forward)
      EACH_ENTRY (entry, memory, run) {
        char *target = matrix + entry->input * row_bytes;
        const Vector x = AVX(set1)(entry->value);
        UNROLLED (j, width)
          store_part(target, j, chunks, madd(x, sums[j], load_part(target, j, chunks)));
      }
  }
}

INLINE void sparse_product(bool is_forward, const Tile *tile, char *matrix, size_t row_bytes) {
  for (size_t at = 0, left; (left = (row_bytes - at) / CHUNK) > 0;) {
#define COLUMNS(chunks) \
  sparse_columns(is_forward, chunks, tile, matrix, row_bytes, at), at += chunks * CHUNK
    if (left >= MAX_CHUNKS) COLUMNS(MAX_CHUNKS);
    else if (left >= 16) COLUMNS(16);
    else if (left >= 8) COLUMNS(8);
    else if (left >= 4) COLUMNS(4);
    else if (left == 3) COLUMNS(3);
    else if (left == 2) COLUMNS(2);
    else COLUMNS(1);
  }
}

OUTLINE void sum_entries(const Tile *tile, char *weights, size_t row_bytes) {
  sparse_product(true, tile, weights, row_bytes);
}

OUTLINE void scatter_entries(const Tile *tile, char *gradient, size_t row_bytes) {
  sparse_product(false, tile, gradient, row_bytes);
}
