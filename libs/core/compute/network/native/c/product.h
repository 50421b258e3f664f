// The matrix product of assembly/product.ts, and the transposition of assembly/transpose.ts.

// C is `rows` × `span` bytes. Each matrix has the bytes between its rows; A also between its
// columns.
typedef struct {
  size_t rows, span, inner;
  bool adds;
  char *c;
  size_t c_row;
  const char *a;
  size_t a_row, a_column;
  const char *b;
  size_t b_row;
} Product;

enum { MAX_HEIGHT = 6, PANEL = 2 * VECTOR };

// `height` rows of C, `chunks` wide from byte `at` on. It stays in registers for the whole sum.
INLINE void block(size_t height, size_t chunks, Product p, size_t at) {
  const size_t width = vectors_in(chunks);
  Vector sums[MAX_HEIGHT][2];
  UNROLLED (i, height)
    UNROLLED (j, width) {
      sums[i][j] = p.adds ? load_part(p.c + at + i * p.c_row, j, chunks) : splat(0);
    }
  for (size_t k = p.inner; k > 0; k--, p.a += p.a_column, p.b += p.b_row) {
    UNROLLED (i, height)
      UNROLLED (j, width) {
        sums[i][j] = madd(splat_at(p.a + i * p.a_row), load_part(p.b + at, j, chunks), sums[i][j]);
      }
  }
  UNROLLED (i, height)
    UNROLLED (j, width) store_part(p.c + at + i * p.c_row, j, chunks, sums[i][j]);
}

INLINE void strip(size_t height, Product p) {
  size_t at = 0;
  for (; at + PANEL <= p.span; at += PANEL) block(height, 2 * CHUNKS, p, at);
  if (CHUNKS == 4 && at + VECTOR <= p.span) block(height, CHUNKS, p, at), at += VECTOR;
  if (p.span - at == 3 * CHUNK) block(height, 3, p, at);
  else if (p.span - at == 2 * CHUNK) block(height, 2, p, at);
  else if (p.span - at == CHUNK) block(height, 1, p, at);
}

OUTLINE void strips(const Product *whole) {
  Product p = *whole;
  while (p.rows > 0) {
    // A last strip of one or two rows would have too few sums to hide their latency.
    const size_t height = p.rows == 7 || p.rows == 8 ? 4 : MIN(p.rows, MAX_HEIGHT);
    if (height == 6) strip(6, p);
    else if (height == 5) strip(5, p);
    else if (height == 4) strip(4, p);
    else if (height == 3) strip(3, p);
    else if (height == 2) strip(2, p);
    else strip(1, p);
    p.rows -= height;
    p.c += height * p.c_row;
    p.a += height * p.a_row;
  }
}

INLINE void multiply(Product p) {
  if (p.inner > 0) strips(&p);
}

enum { CHUNK_LANES = CHUNK / REAL };

// Transposes the square in each chunk of these vectors.
INLINE void transpose_chunks(Vector x[CHUNK_LANES]) {
  Vector low = AVX(unpacklo)(x[0], x[1]), high = AVX(unpackhi)(x[0], x[1]);
#if SINGLE
  Vector next_low = AVX(unpacklo)(x[2], x[3]), next_high = AVX(unpackhi)(x[2], x[3]);
  x[0] = AVX(shuffle)(low, next_low, 0x44), x[1] = AVX(shuffle)(low, next_low, 0xee);
  x[2] = AVX(shuffle)(high, next_high, 0x44), x[3] = AVX(shuffle)(high, next_high, 0xee);
#else
  x[0] = low, x[1] = high;
#endif
}

// Between `by_row`, which has `row_bytes` for each row of the tile, and a line for each column. It
// finishes a few rows before it starts the next, since long rows compete for the cache's sets.
INLINE void transpose(bool into_lines, const Tile *tile, size_t row_bytes, char *lines) {
  const size_t line = tile->line, span = tile->span, apart = CHUNK_LANES * row_bytes;
  char *rows = tile->by_row;
  for (size_t top = 0; top < span; top += VECTOR, rows += CHUNKS * apart) {
    char *at = lines + top;
    for (char *row = rows; row < rows + row_bytes; row += CHUNK, at += CHUNK_LANES * line) {
      Vector x[CHUNK_LANES];
      UNROLLED (i, CHUNK_LANES) {
        __m128 chunks[CHUNKS];
        UNROLLED (j, CHUNKS) chunks[j] = load_chunk(row + i * row_bytes + j * apart);
        x[i] = into_lines ? joined(chunks) : load(at + i * line);
      }
      transpose_chunks(x);
      UNROLLED (i, CHUNK_LANES) {
        if (into_lines) store(at + i * line, x[i]);
        else
          UNROLLED (j, CHUNKS) store_chunk(row + i * row_bytes + j * apart, chunk_of(x[i], j));
      }
    }
  }
}
