// Algorithm 5.6. Each step adds its splits to one list, so no trees have to be joined.
#pragma once
#include "neighbor_joining.hpp"
#include "table.hpp"
#include "weights.hpp"

struct Estimate {
  Matrix distances;  // before any recursion
  Tree tree;
};

template <bool Faulty, class Count> class Recursion {
 public:
  Recursion(const Sample& sample, double threshold, const Settings& settings)
      : sample(sample), threshold(threshold), settings(settings) {}

  Estimate run(const QuartetLog* log) {
    Part whole{Table<Faulty, Count>(sample), {}, Matrix(0), settings.seed, 0};
    for (int taxon = 0; taxon < whole.table.taxa; taxon++) whole.members.push_back({taxon});
    Matrix distances = whole.distances = distances_of(whole, log);
    pending.push_back(std::move(whole));
    while (!pending.empty()) {
      Part part = std::move(pending.back());
      pending.pop_back();
      estimate(part);
    }
    return {distances, {vector<double>(sample.taxa.size(), 1), edges}};
  }

 private:
  struct Part {
    Table<Faulty, Count> table;
    vector<vector<int>> members;  // the original taxa for which each taxon stands
    Matrix distances;
    Word seed;
    int depth;
  };

  const Sample& sample;
  double threshold;
  Settings settings;
  vector<Part> pending;
  vector<Edge> edges;

  Matrix distances_of(const Part& part, const QuartetLog* log) const {
    WeightSums<Faulty> sums(part.table.taxa, sample.genes.size(), {settings.mscquartets, part.seed},
                            log);
    for_each_set(part.table.taxa,
                 [&](int a, int b, int c, int d) { sums(a, b, c, d, part.table.get(a, b, c, d)); });
    return sums.distances();
  }

  static vector<int> members_of(const Part& part, const vector<int>& taxa) {
    vector<int> all;
    for (int taxon : taxa)
      all.insert(all.end(), part.members[taxon].begin(), part.members[taxon].end());
    return all;
  }

  void estimate(const Part& part) {
    Tree tree = rescaled(neighbor_joining(part.distances));
    const Edge* longest = dividing_edge(tree, part);
    for (const Edge& edge : tree.internal)
      if (!longest || &edge == longest) edges.push_back({members_of(part, edge.side), edge.length});
    if (!longest) return;
    vector<int> one = complement(longest->side, part.table.taxa);
    vector<int> other = complement(one, part.table.taxa);
    add_part(part, one, other);
    add_part(part, other, one);
  }

  // Steps 2(b) and 2(c): null where the recursion stops.
  const Edge* dividing_edge(const Tree& tree, const Part& part) const {
    if (on(Fault::recursion_cap) && part.depth >= 16) return nullptr;
    double length = -INFINITY;
    for (const Edge& edge : tree.internal) length = std::max(length, edge.length);
    if (length < threshold || (length == threshold && settings.mscquartets)) return nullptr;
    if (on(Fault::nearly_longest) && length > 0) return most_even(tree, 0.995 * length);
    vector<const Edge*> tied;
    for (const Edge& edge : tree.internal)
      if (edge.length == length) tied.push_back(&edge);
    return tied[mixed(part.seed, part.table.taxa) % tied.size()];
  }

  // Only a fault calls this. Even parts make the least work.
  static const Edge* most_even(const Tree& tree, double long_enough) {
    auto evenness = [&](const Edge& edge) {
      return std::min(edge.side.size(), tree.pendant.size() - edge.side.size());
    };
    const Edge* best = nullptr;
    for (const Edge& edge : tree.internal)
      if (edge.length >= long_enough && (!best || evenness(edge) > evenness(*best))) best = &edge;
    return best;
  }

  void add_part(const Part& parent, const vector<int>& kept, const vector<int>& group) {
    if (kept.size() < 3) return;  // three taxa have no internal edge
    vector<int> summed = group;
    if (on(Fault::group_in_one_word))
      summed.erase(std::lower_bound(summed.begin(), summed.end(), 64), summed.end());
    Part part{parent.table.with_composite(kept, summed), {}, Matrix(kept.size() + 1),
              mixed(parent.seed, kept[0]), parent.depth + 1};
    for (int taxon : kept) part.members.push_back(parent.members[taxon]);
    part.members.push_back(members_of(parent, group));
    if (on(Fault::stale_distances) && group.size() == 2 && parent.table.taxa > 12) {
      vector<int> old = kept;
      old.push_back(group[0]);
      for (size_t x = 0; x < old.size(); x++)
        for (size_t y = 0; y < old.size(); y++)
          part.distances[x][y] = parent.distances[old[x]][old[y]];
    } else {
      part.distances = distances_of(part, nullptr);
    }
    pending.push_back(std::move(part));
  }
};
