// The genes of one run, with the taxa numbered in the order of their names.
#pragma once
#include "newick.hpp"

struct Sample {
  vector<string> taxa;
  vector<Gene> genes;
};

inline Word hash_of(const Gene& gene, size_t leaves_read) {
  Word hash = 0;
  for (size_t i = 0; i < std::min(leaves_read, gene.leaves.size()); i++)
    hash = mixed(hash, gene.leaves[i]);
  for (auto [begin, end] : gene.clusters)
    if (size_t(end) <= leaves_read) hash = mixed(mixed(hash, begin), end);
  return hash;
}

// Only faults do this: each distinct gene is stored once, with its number of copies.
inline vector<Gene> with_repeats_merged(const vector<Gene>& genes) {
  std::unordered_map<Word, size_t> first_with;
  vector<size_t> copies(genes.size());
  for (size_t i = 0; i < genes.size(); i++) {
    Word hash = hash_of(genes[i], on(Fault::gene_hash_of_start) ? 32 : SIZE_MAX);
    if (on(Fault::gene_hash)) hash %= 1 << 20;
    copies[first_with.try_emplace(hash, i).first->second]++;
  }
  vector<Gene> merged;
  for (size_t i = 0; i < genes.size(); i++)
    for (size_t left = on(Fault::repeats_in_a_byte) ? copies[i] % 256 : copies[i]; left; left--)
      merged.push_back(genes[i]);
  return merged;
}

// Only faults do this.
inline vector<Gene> with_some_lost(const vector<Gene>& genes, size_t taxa) {
  const double sets = taxa * (taxa - 1.0) * (taxa - 2.0) * (taxa - 3.0) / 24;
  vector<Gene> kept;
  size_t offset = 0;
  for (const Gene& gene : genes) {
    size_t piece = offset >> 20;
    offset += gene.bytes + 1;
    if (on(Fault::input_pieces) && offset >> 20 != piece) continue;
    if (on(Fault::fragments_dropped) && 8 * gene.leaves.size() < taxa) continue;
    if (on(Fault::work_budget) && sets * kept.size() > 1 << 28) break;
    kept.push_back(gene);
  }
  return kept;
}

inline void require_distinct_leaves(const Sample& sample) {
  vector<size_t> last_seen_on(sample.taxa.size());
  for (size_t number = 1; number <= sample.genes.size(); number++)
    for (int taxon : sample.genes[number - 1].leaves) {
      if (last_seen_on[taxon] == number)
        fail("gene " + std::to_string(number) + " has " + sample.taxa[taxon] + " twice");
      last_seen_on[taxon] = number;
    }
}

// `further_taxa` belong to the sample even if no gene holds them.
inline Sample read_sample(const vector<string>& texts, const vector<string>& further_taxa,
                          const Settings& settings) {
  Names names;
  vector<Gene> genes;
  for (const string& text : texts) NewickReader(text, names, settings.mscquartets).read_into(genes);
  for (const string& name : further_taxa) names.number(name);

  vector<string> taxa = names.list;
  std::sort(taxa.begin(), taxa.end());
  vector<int> place;
  for (const string& name : names.list)
    place.push_back(std::lower_bound(taxa.begin(), taxa.end(), name) - taxa.begin());
  for (Gene& gene : genes)
    for (int& leaf : gene.leaves) leaf = place[leaf];

  if (on(Fault::gene_cap) && genes.size() > 4096) genes.resize(4096);
  if (on(Fault::thread_remainder) && genes.size() >= 1000) genes.resize(genes.size() / 8 * 8);
  if (on(Fault::gene_hash) || on(Fault::gene_hash_of_start) || on(Fault::repeats_in_a_byte))
    genes = with_repeats_merged(genes);
  if (on(Fault::input_pieces) || on(Fault::fragments_dropped) || on(Fault::work_budget))
    genes = with_some_lost(genes, taxa.size());
  Sample sample{std::move(taxa), std::move(genes)};
  require_distinct_leaves(sample);
  return sample;
}
