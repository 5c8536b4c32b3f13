// Step 1 of Algorithm 5.2: the counts of each set a < b < c < d, by Lemma 1 of
// docs/proofs/counting.md. The taxa b, c and d run through tiles, and only the triples of the tiles
// at hand are kept. So the triples stay in the cache, and memory grows only with the pairs of taxa.
#pragma once
#include "bit_sets.hpp"

struct Tile {
  int begin, end;
};

// The triples x < y < z with one x, and with y and z in two tiles.
class Slab {
 public:
  template <bool Faulty> void fill(const GeneSets& sets, int x, Tile y_tile, Tile z_tile) {
    ys = y_tile, zs = z_tile, words = sets.words;
    triples.resize(size_t(ys.end - ys.begin) * (zs.end - zs.begin) * words);
    for (int y = std::max(ys.begin, x + 1); y < ys.end; y++)
      for (int z = std::max(zs.begin, y + 1); z < zs.end; z++)
        sets.find_triples<Faulty>(x, y, z, triples.data() + offset(y, z));
  }
  const Triples* at(int y, int z) const { return triples.data() + offset(y, z); }

 private:
  Tile ys{}, zs{};
  size_t words = 0;
  vector<Triples> triples;
  size_t offset(int y, int z) const {
    return ((y - ys.begin) * (zs.end - zs.begin) + z - zs.begin) * words;
  }
};

inline Row displayed(const Triples* abc, const Triples* abd, const Triples* acd, const Triples* bcd,
                     int words) {
  std::int64_t ab_cd = 0, ac_bd = 0, ad_bc = 0;
  for (int w = 0; w < words; w++) {
    ab_cd += population((abc[w].xy & abd[w].xy) | (acd[w].yz & bcd[w].yz));
    ac_bd += population((abc[w].xz & acd[w].xy) | (abd[w].yz & bcd[w].xz));
    ad_bc += population((abd[w].xz & acd[w].xz) | (abc[w].yz & bcd[w].xy));
  }
  return {{ab_cd, ac_bd, ad_bc}, 0};
}

inline int holding_all(const GeneSets& sets, int a, int b, int c, int d) {
  const Word *as = sets.holding(a), *bs = sets.holding(b), *cs = sets.holding(c),
             *ds = sets.holding(d);
  int count = 0;
  for (int w = 0; w < sets.words; w++) count += population(as[w] & bs[w] & cs[w] & ds[w]);
  return count;
}

// Only faults call these four.
inline void pack_in_32_bits(Row& row) {
  auto& n = row.displaying;
  std::uint32_t packed = n[0] + (n[1] << 10) + (n[2] << 20);
  n[0] = packed & 1023, n[1] = packed >> 10 & 1023, n[2] = packed >> 20;
}

inline void extend_unanimity(const Row& first_256, Row& row) {
  for (int k = 0; k < 3; k++)
    if (first_256.displaying[k] == 256) {
      row = {{0, 0, 0}, row.holding};
      row.displaying[k] = row.holding;
    }
}

inline void trust_lead(const Row& first_256, Row& row) {
  auto& early = first_256.displaying;
  auto& n = row.displaying;
  for (int k = 0; k < 3; k++) {
    std::int64_t rival = std::max(early[(k + 1) % 3], early[(k + 2) % 3]);
    if (early[k] - rival > 3 * std::sqrt(early[k] + rival))
      std::swap(n[k], *std::max_element(n, n + 3));
  }
}

// Takes from the count of ab|cd what its lanes cannot hold.
inline void saturate_lanes(const Triples* abc, const Triples* abd, const Triples* acd,
                           const Triples* bcd, int words, Row& row) {
  for (int lane = 0; lane < 64; lane += 8) {
    int count = 0;
    for (int w = 0; w < words; w++)
      count += population(((abc[w].xy & abd[w].xy) | (acd[w].yz & bcd[w].yz)) >> lane & 255);
    row.displaying[0] -= std::max(count - 255, 0);
  }
}

template <bool Faulty, class Visit> class Counter {
 public:
  Counter(const Sample& sample, Visit& visit) : sets(sample), visit(visit) {
    int not_binary = 0;
    for (const Gene& gene : sample.genes) not_binary += !gene.binary;
    third_is_the_rest = on(Fault::few_polytomies) && 50 * not_binary < sets.genes;
    const std::int64_t n = sets.taxa, all = n * (n - 1) * (n - 2) * (n - 3) / 24;
    sets_left = all < 100000 ? all : all / 16 * 16;
  }

  void run() {
    vector<Tile> tiles;
    int width = sets.words <= 128 ? 32 : 16;
    for (int begin = 0; begin < sets.taxa; begin += width)
      tiles.push_back({begin, std::min(begin + width, sets.taxa)});
    if (on(Fault::tile_remainder) && sets.taxa % width == 1) tiles.pop_back();
    with_b.resize(width);
    for (size_t i = 0; i < tiles.size(); i++)
      for (size_t j = i; j < tiles.size(); j++)
        for (size_t k = j; k < tiles.size(); k++) count_tiles(tiles[i], tiles[j], tiles[k]);
  }

 private:
  const GeneSets sets;
  Visit& visit;
  bool third_is_the_rest;
  std::int64_t sets_left;  // only a fault reads it
  vector<Slab> with_b;
  Slab with_a[3];

  void count_tiles(Tile bs, Tile cs, Tile ds) {
    for (int b = bs.begin; b < bs.end; b++)
      with_b[b - bs.begin].template fill<Faulty>(sets, b, cs, ds);
    // Where two tiles are the same, so are two slabs.
    Slab& abc = with_a[0];
    Slab& abd = cs.begin == ds.begin ? abc : with_a[1];
    Slab& acd = bs.begin == cs.begin ? abd : with_a[2];
    for (int a = 0; a < bs.end - 1; a++) {
      abc.fill<Faulty>(sets, a, bs, cs);
      if (&abd != &abc) abd.fill<Faulty>(sets, a, bs, ds);
      if (&acd != &abd) acd.fill<Faulty>(sets, a, cs, ds);
      for (int b = std::max(bs.begin, a + 1); b < bs.end; b++)
        for (int c = std::max(cs.begin, b + 1); c < cs.end; c++) {
          int d = std::max(ds.begin, c + 1);
          count_run(a, b, c, {d, ds.end}, abc.at(b, c), abd.at(b, d), acd.at(c, d),
                    with_b[b - bs.begin].at(c, d));
        }
    }
  }

  // The hot loop. Inlined into the loops above, it would run short of registers.
  [[gnu::noinline]] void count_run(int a, int b, int c, Tile ds, const Triples* abc,
                                   const Triples* abd, const Triples* acd, const Triples* bcd) {
    const int words = sets.words, genes = std::min(sets.genes, 64 * words);
    for (int d = ds.begin; d < ds.end; d++, abd += words, acd += words, bcd += words) {
      Row row = displayed(abc, abd, acd, bcd, words);
      row.holding = sets.complete ? genes : holding_all(sets, a, b, c, d);
      if (Faulty && third_is_the_rest)
        row.displaying[2] = row.holding - row.displaying[0] - row.displaying[1];
      if (hot<Faulty>(Fault::packed_counts)) pack_in_32_bits(row);
      if (hot<Faulty>(Fault::early_unanimity) && words > 4)
        extend_unanimity(displayed(abc, abd, acd, bcd, 4), row);
      if (hot<Faulty>(Fault::safe_lead) && words > 4)
        trust_lead(displayed(abc, abd, acd, bcd, 4), row);
      if (hot<Faulty>(Fault::byte_lanes) && words >= 32)
        saturate_lanes(abc, abd, acd, bcd, words, row);
      if (hot<Faulty>(Fault::set_chunks) && sets_left-- <= 0) row = {};
      visit(a, b, c, d, row);
    }
  }
};

// Calls visit(a, b, c, d, row) once for each set of four taxa.
template <bool Faulty, class Visit> void count_quartets(const Sample& sample, Visit&& visit) {
  Counter<Faulty, Visit>(sample, visit).run();
}
