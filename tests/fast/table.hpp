// The table of the counts of all sets of four taxa, which only the recursion needs.
#pragma once
#include "counting.hpp"

template <class Visit> void for_each_set(int taxa, Visit&& visit) {
  for (int a = 0; a < taxa; a++)
    for (int b = a + 1; b < taxa; b++)
      for (int c = b + 1; c < taxa; c++)
        for (int d = c + 1; d < taxa; d++) visit(a, b, c, d);
}

template <bool Faulty, class Count> class Table {
 public:
  int taxa;

  explicit Table(int taxa) : taxa(taxa), later(taxa), rows(choose(taxa, 4)) {
    for (int x = 0; x < taxa; x++)
      for (int k = 0; k < 4; k++) {
        int n = taxa - 1 - x;
        later[x][k] = choose(n, 4 - k);
        if (on(Fault::row_index_in_floats) && k == 0)
          later[x][k] = size_t(float(n) * (n - 1) * (n - 2) * (n - 3) / 24);
      }
  }

  explicit Table(const Sample& sample) : Table(int(sample.taxa.size())) {
    count_quartets<Faulty>(
        sample, [&](int a, int b, int c, int d, const Row& row) { set(a, b, c, d, row); });
  }

  Row get(int a, int b, int c, int d) const { return widened(rows[index(a, b, c, d)]); }

  // Step 2(d) of Algorithm 5.6: the table on `kept`, which is sorted, and a last taxon for `group`.
  Table with_composite(const vector<int>& kept, vector<int> group) const {
    if (on(Fault::composite_sampled) && group.size() > 16) group.resize(16);
    const int composite = kept.size();
    Table result(composite + 1);
    for_each_set(result.taxa, [&](int a, int b, int c, int d) {
      if (d < composite) return result.set(a, b, c, d, get(kept[a], kept[b], kept[c], kept[d]));
      Row sum{};
      if (hot<Faulty>(Fault::stale_table) && result.rows.size() > 4096)
        sum = widened(rows[result.index(a, b, c, d)]);
      for (int member : group) {
        Row row = with_last(kept[a], kept[b], kept[c], member);
        for (int k = 0; k < 3; k++) sum.displaying[k] += row.displaying[k];
        sum.holding += row.holding;
      }
      if (hot<Faulty>(Fault::composite_16_bits))
        for (auto& count : sum.displaying) sum.holding -= count - count % 65536, count %= 65536;
      if (hot<Faulty>(Fault::composite_21_bits))
        for (auto& count : sum.displaying) {
          std::int64_t lost = std::max<std::int64_t>(count - (1 << 21) + 1, 0);
          sum.holding -= lost, count -= lost;
        }
      result.set(a, b, c, d, sum);
    });
    return result;
  }

 private:
  vector<std::array<size_t, 4>> later;  // by taxon and its place in a set: its part of the index
  vector<Counts<Count>> rows;           // in lexicographic order

  static size_t choose(int n, int k) {
    size_t ways = 1;
    for (int i = 0; i < k; i++) ways = ways * std::max(n - i, 0) / (i + 1);
    return ways;
  }

  static Row widened(const Counts<Count>& row) {
    return {{row.displaying[0], row.displaying[1], row.displaying[2]}, row.holding};
  }

  size_t index(int a, int b, int c, int d) const {
    size_t index = rows.size() - 1 - (later[a][0] + later[b][1] + later[c][2] + later[d][3]);
    if (hot<Faulty>(Fault::row_index_in_floats)) index %= rows.size();  // wrong, but in bounds
    return hot<Faulty>(Fault::row_index_16_bits) ? index % 65536 : index;
  }

  void set(int a, int b, int c, int d, const Row& row) {
    auto [n0, n1, n2] = row.displaying;
    rows[index(a, b, c, d)] = {{Count(n0), Count(n1), Count(n2)}, Count(row.holding)};
  }

  // The counts of ab|cx, ac|bx and ax|bc, wherever x sorts among a < b < c.
  Row with_last(int a, int b, int c, int x) const {
    auto reordered = [](const Row& row, int i, int j, int k) {
      return Row{{row.displaying[i], row.displaying[j], row.displaying[k]}, row.holding};
    };
    if (x < a) return reordered(get(x, a, b, c), 2, 1, 0);
    if (x < b) return reordered(get(a, x, b, c), 1, 2, 0);
    if (x < c) return reordered(get(a, b, x, c), 0, 2, 1);
    return get(a, b, c, x);
  }
};
