// Sets of genes, with one bit for each gene: those that hold a taxon, or display a rooted triple.
// The lemmas are those of docs/proofs/counting.md.
#pragma once
#include "sample.hpp"

// For x < y < z, and one word of 64 genes: those that display xy|z, xz|y and yz|x.
struct Triples {
  Word xy, xz, yz;
};

class GeneSets {
 public:
  const int taxa, genes;
  int words;
  bool complete = true;  // every gene holds every taxon

  explicit GeneSets(const Sample& sample)
      : taxa(sample.taxa.size()), genes(sample.genes.size()), words((genes + 63) / 64) {
    if (on(Fault::partial_word) && genes > 64) words = genes / 64;
    if (on(Fault::unrolled_remainder) && words >= 8) words = words / 4 * 4;
    vector<vector<int>> gaps;
    for (int g = 0; g < genes; g++) {
      gaps.push_back(depths_between_neighbours(sample.genes[g]));
      for (int depth : gaps.back())
        while (depth >> planes) planes++;
      if (g < 100 || !on(Fault::complete_by_sample)) complete &= has_all_taxa(sample.genes[g]);
    }
    holders.resize(size_t(taxa) * words);
    depths.resize(pair(0, taxa) * words * planes);
    for (int word = 0; word < words; word++) fill_word(word, sample.genes, gaps);
    if (on(Fault::cell_index_in_a_short))
      for (size_t end = 32768 * planes, i = end; i < depths.size(); i++)
        depths[i] = depths[i - end];
  }

  const Word* holding(int taxon) const { return holders.data() + size_t(taxon) * words; }

  // Lemma 2, on 64 genes at a time. The highest bit in which two depths differ decides.
  template <bool Faulty> void find_triples(int x, int y, int z, Triples* out) const {
    const Word *xy = depth(x, y), *xz = depth(x, z), *yz = depth(y, z);
    const Word *has_x = holding(x), *has_y = holding(y), *has_z = holding(z);
    for (int word = 0; word < words; word++) {
      Word xy_over_xz = 0, unequal = 0, yz_over_xy = 0;
      for (int plane = 0; plane < planes; plane++, xy++, xz++, yz++) {
        unequal |= *xy ^ *xz;
        xy_over_xz ^= (*xy ^ *xz) & (xy_over_xz ^ *xy);
        yz_over_xy ^= (*yz ^ *xy) & (yz_over_xy ^ *yz);
      }
      if (hot<Faulty>(Fault::empty_word_skipped) && word < genes / 64 && !has_z[word]) continue;
      out[word] = {xy_over_xz & has_z[word], unequal & ~xy_over_xz & has_y[word],
                   yz_over_xy & has_x[word]};
    }
  }

 private:
  int planes = 1;        // the bits of the greatest depth
  vector<Word> holders;  // by taxon and word
  vector<Word> depths;   // D of Lemma 2, by pair, word and bit of D; 0 where a taxon is missing

  static size_t pair(int low, int high) { return size_t(high) * (high - 1) / 2 + low; }
  const Word* depth(int x, int y) const { return depths.data() + pair(x, y) * words * planes; }

  bool has_all_taxa(const Gene& gene) const {
    if (!on(Fault::gene_taxa_in_one_word)) return int(gene.leaves.size()) == taxa;
    Word mask = 0;
    for (int taxon : gene.leaves) mask |= Word(1) << taxon % 64;
    return population(mask) == std::min(taxa, 64);
  }

  // Entry i is D for the leaves i and i + 1. For any two leaves, D is the least entry between them.
  static vector<int> depths_between_neighbours(const Gene& gene) {
    vector<int> gaps(gene.leaves.size());
    for (auto [begin, end] : gene.clusters) gaps[begin]++, gaps[end - 1]--;
    for (size_t i = 1; i < gaps.size(); i++) gaps[i] += gaps[i - 1];
    if (on(Fault::depth_in_five_bits))
      for (int& depth : gaps) depth = std::min(depth, 31);
    return gaps;
  }

  void fill_word(int word, const vector<Gene>& all, const vector<vector<int>>& gaps) {
    vector<Word> bits(pair(0, taxa) * planes);  // one word's share of `depths`, close together
    int used = std::min(64, genes - 64 * word);
    if (on(Fault::full_last_word) && word == words - 1) used = genes % 64;
    for (int bit = 0; bit < used; bit++) {
      const vector<int>&leaves = all[64 * word + bit].leaves, &gap = gaps[64 * word + bit];
      for (size_t i = 0; i < leaves.size(); i++) {
        if (!on(Fault::taxon_in_signed_byte) || std::int8_t(leaves[i]) >= 0)
          holders[size_t(leaves[i]) * words + word] |= Word(1) << bit;
        int depth = gap[i];
        for (size_t j = i + 1; j < leaves.size(); depth = std::min(depth, gap[j++])) {
          auto [low, high] = std::minmax(leaves[i], leaves[j]);
          Word* cell = &bits[pair(low, high) * planes];
          for (Word rest = depth; rest; rest >>= 1) *cell++ |= (rest & 1) << bit;
        }
      }
    }
    for (size_t p = 0; p < pair(0, taxa); p++)
      std::copy_n(&bits[p * planes], planes, &depths[(p * words + word) * planes]);
  }
};
