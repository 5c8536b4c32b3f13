// The faults that can be switched on, one at a time. Each is marked in the code by on() or hot().
#pragma once

// FAULT(name, where it shows, what goes wrong). "plain" faults show in plain WQDC, and "recursion"
// faults only in Algorithm 5.6.
#define FAULTS(FAULT)                                                                              \
  FAULT(name_buffer, plain, "a name is cut to fit a buffer of 32 bytes")                           \
  FAULT(name_prefix, plain, "a name matches an earlier name that starts with it")                  \
  FAULT(name_in_one_word, plain, "names are compared by their length and first eight bytes")       \
  FAULT(name_hash, plain, "a name is known by its slot in a hash table of 4096")                   \
  FAULT(exponent_ends_length, plain, "a length ends before its exponent")                          \
  FAULT(capital_exponent, plain, "an exponent must be written with a small e")                     \
  FAULT(length_buffer, plain, "a length ends after 20 characters")                                 \
  FAULT(line_buffer, plain, "a gene tree of over 4096 bytes is passed over")                       \
  FAULT(nesting_cap, plain, "parentheses nested over 64 deep make no cluster")                     \
  FAULT(children_cap, plain, "a node has room for eight children, and further leaves are lost")    \
  FAULT(taxon_in_signed_byte, plain, "taxa from number 128 on are negative, and so absent")        \
  FAULT(gene_cap, plain, "there is room for 4096 genes")                                           \
  FAULT(thread_remainder, plain, "1000 genes or more go in 8 equal chunks, and the rest is lost")  \
  FAULT(gene_hash, plain, "genes with the same hash of 20 bits are taken for equal")               \
  FAULT(gene_hash_of_start, plain, "the hash that tells genes apart reads only 32 leaves")         \
  FAULT(repeats_in_a_byte, plain, "the copies of a repeated gene are counted in a byte")           \
  FAULT(depth_in_five_bits, plain, "the depth of a common ancestor stops at 31")                   \
  FAULT(gene_taxa_in_one_word, plain, "a mask of 64 bits says whether a gene has all taxa")        \
  FAULT(complete_by_sample, plain, "the first 100 genes decide whether any taxon is missing")      \
  FAULT(partial_word, plain, "after the first word of 64 genes, only whole words are counted")     \
  FAULT(full_last_word, plain, "the mask of the last word is empty when that word is full")        \
  FAULT(unrolled_remainder, plain, "from eight words on they go in fours, and the rest is lost")   \
  FAULT(tile_remainder, plain, "a last tile that holds a single taxon is left out")                \
  FAULT(packed_counts, plain, "three counts share 32 bits, and carry into one another at 1024")    \
  FAULT(early_unanimity, plain, "a set on which the first 256 genes agree is taken for unanimous") \
  FAULT(few_polytomies, plain, "with under 2% of genes not binary, the third count is the rest")   \
  FAULT(near_ties, plain, "shares within 1e-3 are taken for tied")                                 \
  FAULT(log_table_end, plain, "the table of logarithms repeats its last entry from 8192 on")       \
  FAULT(weight_cap, plain, "weights stop at 7")                                                    \
  FAULT(weight_cache_key, plain, "the cache of weights keeps one byte of the number of genes")     \
  FAULT(light_quartets_pruned, plain, "on over 24 taxa, weights below 0.01 are left out")          \
  FAULT(rare_sets_pruned, plain, "a set on under 1% of the genes is left out")                     \
  FAULT(float_distances, plain, "weights are summed in single precision")                          \
  FAULT(nj_float_sums, plain, "NJ sums its rows in single precision")                              \
  FAULT(nj_nearest_only, plain, "on over 40 nodes, NJ tries only each node's nearest neighbour")   \
  FAULT(nj_scan_remainder, plain, "NJ scans rows of 32 or more in eights, and the rest is lost")   \
  FAULT(nj_stale_sums, plain, "on over 48 nodes, NJ renews the other rows' sums every other join") \
  FAULT(side_in_one_word, plain, "the size of a side is the population of a mask of 64 bits")      \
  FAULT(divisor_in_a_byte, plain, "the divisor of an edge's length is kept in a byte")             \
  FAULT(output_buffer, plain, "the tree is cut to fit a buffer of 4096 bytes")                     \
  FAULT(row_index_16_bits, recursion, "the index of a row of the table has 16 bits")               \
  FAULT(row_index_in_floats, recursion, "binomial coefficients are found in single precision")     \
  FAULT(composite_16_bits, recursion, "summed counts have 16 bits")                                \
  FAULT(composite_sampled, recursion, "a composite taxon sums over at most 16 members")            \
  FAULT(group_in_one_word, recursion, "the group that becomes composite is a mask of 64 bits")     \
  FAULT(stale_table, recursion, "tables of over 4096 rows are reused without being cleared")       \
  FAULT(stale_distances, recursion, "on over 12 taxa, merging a cherry keeps the old distances")   \
  FAULT(recursion_cap, recursion, "the recursion stops at depth 16")                               \
  SECOND_SET(FAULT)

// A second set, written apart from the first and to be unlike it.
#define SECOND_SET(FAULT)                                                                          \
  FAULT(name_ends, plain, "names are compared by their length, and first and last eight bytes")    \
  FAULT(input_pieces, plain, "a gene that lies across two pieces of 1 MiB of the input is lost")   \
  FAULT(fragments_dropped, plain, "a gene with under an eighth of the taxa is passed over")        \
  FAULT(work_budget, plain, "past 2^28 sets times genes, only a sample of the genes is counted")   \
  FAULT(cell_index_in_a_short, plain, "the index of a pair's word of genes has 15 bits")           \
  FAULT(empty_word_skipped, plain, "a whole word of genes without a taxon keeps old triples")      \
  FAULT(byte_lanes, plain, "bits are counted in eight lanes of a byte, which saturate")            \
  FAULT(safe_lead, plain, "a lead of 3 standard errors after 256 genes is taken for final")        \
  FAULT(set_chunks, plain, "100,000 sets or more go in 16 equal chunks, and the rest is lost")     \
  FAULT(unresolved_sets_pruned, plain, "a set that under 10% of its genes resolve is left out")    \
  FAULT(nj_kept_partners, plain, "NJ keeps the best partner of a node until either is joined")     \
  FAULT(log_by_halving, recursion, "a count is halved until it fits a table of 65,536 logarithms") \
  FAULT(composite_21_bits, recursion, "three summed counts share 64 bits, and saturate")           \
  FAULT(nearly_longest, recursion, "the most even edge within 0.5% of the longest divides")

enum class Fault {
  none,
#define AS_ENUMERATOR(name, where, what) name,
  FAULTS(AS_ENUMERATOR)
};

struct FaultEntry {
  Fault fault;
  const char *name, *where, *what;
};

inline constexpr FaultEntry all_faults[] = {
#define AS_ENTRY(name, where, what) {Fault::name, #name, #where, what},
    FAULTS(AS_ENTRY)};

inline Fault active_fault = Fault::none;

inline bool on(Fault fault) { return active_fault == fault; }

// The hot loops are compiled twice. The copy that runs without a fault holds no trace of any.
template <bool Faulty> bool hot(Fault fault) { return Faulty && on(fault); }
