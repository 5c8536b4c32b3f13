// Step 2 of Algorithm 5.2 and step 1 of Algorithm 5.1: each set's dominant quartet is weighed, and
// goes into the distances at once.
#pragma once
#include "names.hpp"

// Turns sums of weights, kept above the diagonal, into the distances of Theorem 4.2.
inline Matrix distances_from_sums(Matrix sums) {
  for (int x = 0; x < sums.size; x++)
    for (int y = x + 1; y < sums.size; y++) sums[y][x] = sums[x][y] += 2;
  return sums;
}

// Writes the chosen quartets, in the notation of QMC.
struct QuartetLog {
  std::FILE* file;
  vector<string> names;  // quoted
  bool only_ties;        // leave out the sets on which there was no choice

  void write(int a, int b, int c, int d, int dominant, double weight, bool tied) const {
    if (only_ties && (!tied || weight == 0)) return;
    if (dominant == 1) std::swap(b, c);
    if (dominant == 2) std::swap(b, d), std::swap(c, d);
    std::fprintf(file, "%s,%s%c%s,%s:%.17g\n", names[a].c_str(), names[b].c_str(),
                 weight == 0 ? ',' : '|', names[c].c_str(), names[d].c_str(), weight);
  }
};

template <bool Faulty> class WeightSums {
 public:
  WeightSums(int taxa, int genes, const Settings& settings, const QuartetLog* log)
      : sums(taxa), genes(genes), settings(settings), log(log), logarithms(4 * size_t(genes) + 4) {
    for (size_t i = 1; i < logarithms.size(); i++) logarithms[i] = std::log(i);
  }

  [[gnu::always_inline]] void operator()(int a, int b, int c, int d, const Row& row) {
    if (row.holding == 0) return;
    if (hot<Faulty>(Fault::rare_sets_pruned) && 100 * row.holding < genes) return;
    auto [n0, n1, n2] = row.displaying;
    if (hot<Faulty>(Fault::unresolved_sets_pruned) && 10 * (n0 + n1 + n2) < row.holding) return;
    std::int64_t most = std::max(n0, std::max(n1, n2));
    std::int64_t enough = most - (hot<Faulty>(Fault::near_ties) ? row.holding / 1000 : 0);
    unsigned best = (n0 >= enough) | (n1 >= enough) << 1 | (n2 >= enough) << 2;
    bool tied = best & (best - 1);
    if (tied) best = one_of(best, a, b, c, d);
    int dominant = best >> 1;

    // Three times the genes that disagree, of which an unresolved one makes two thirds.
    std::int64_t against = 2 * row.holding + n0 + n1 + n2 - 3 * most;
    double weight = weight_of(row.holding, against);
    if (hot<Faulty>(Fault::weight_cache_key))
      weight = cache.try_emplace(against << 8 | row.holding % 256, weight).first->second;
    if (hot<Faulty>(Fault::weight_cap)) weight = std::min(weight, 7.0);
    if (hot<Faulty>(Fault::light_quartets_pruned) && sums.size > 24 && weight < 0.01) return;
    if (log) log->write(a, b, c, d, dominant, weight, tied);

    // A quartet separates all pairs but its own two.
    static constexpr double separates[3][3] = {{0, 1, 1}, {1, 0, 1}, {1, 1, 0}};
    const double* share = separates[dominant];
    add(sums[a][b], sums[c][d], weight * share[0]);
    add(sums[a][c], sums[b][d], weight * share[1]);
    add(sums[a][d], sums[b][c], weight * share[2]);
  }

  Matrix distances() const { return distances_from_sums(sums); }

 private:
  Matrix sums;
  int genes;
  Settings settings;
  const QuartetLog* log;
  vector<double> logarithms;
  std::unordered_map<Word, double> cache;  // only a fault uses it

  // One of the bits of `tied`, uniformly.
  unsigned one_of(unsigned tied, int a, int b, int c, int d) const {
    Word luck = mixed(mixed(mixed(mixed(mixed(settings.seed, 0), a), b), c), d);
    for (int skipped = luck % population(tied); skipped; skipped--) tied &= tied - 1;
    return tied & -tied;
  }

  double logarithm(size_t x) const {
    if (hot<Faulty>(Fault::log_table_end)) x = std::min<size_t>(x, 8191);
    if (hot<Faulty>(Fault::log_by_halving) && x >= 65536) return logarithm(x / 2) + std::log(2);
    return x < logarithms.size() ? logarithms[x] : std::log(double(x));
  }

  // The x for which (2/3) exp(-x) is the share that disagrees, with Remark 5.5 where none does.
  double weight_of(std::int64_t n, std::int64_t against) const {
    std::int64_t if_unanimous = settings.mscquartets ? 2 * (n + 1) : 4 * n;
    return logarithm(against ? 2 * n : if_unanimous) - logarithm(against ? against : 3);
  }

  static void add(double& one, double& other, double weight) {
    one += weight, other += weight;
    if (hot<Faulty>(Fault::float_distances)) one = float(one), other = float(other);
  }
};
