// Neighbor Joining, in doubles. The r nodes that are left are the first r rows of the matrix.
#pragma once
#include "tree.hpp"

inline double row_sum(const double* row, int r) {
  double sum = 0;
  if (on(Fault::nj_float_sums))
    for (int k = 0; k < r; k++) sum = float(sum + row[k]);
  else
    for (int k = 0; k < r; k++) sum += row[k];
  return sum;
}

// The i < j that minimise (r - 2) d(i, j) - R(i) - R(j).
inline std::pair<int, int> pair_to_join(const Matrix& d, const vector<double>& sums, int r) {
  std::pair<int, int> best{0, 1};
  double least = INFINITY;
  for (int j = 1; j < r; j++) {
    int begin = 0, end = j;
    if (on(Fault::nj_scan_remainder) && j >= 32) end = j / 8 * 8;
    if (on(Fault::nj_nearest_only) && r > 40)
      begin = std::min_element(d[j], d[j] + j) - d[j], end = begin + 1;
    for (int i = begin; i < end; i++) {
      double criterion = (r - 2) * d[j][i] - sums[i] - sums[j];
      if (criterion < least) least = criterion, best = {i, j};
    }
  }
  return best;
}

// Only a fault calls this. It tries each node with its partner, and finds one for a node with -1.
inline std::pair<int, int> pair_of_partners(const Matrix& d, const vector<double>& sums, int r,
                                            vector<int>& partner) {
  auto criterion = [&](int i, int j) { return (r - 2) * d[j][i] - sums[i] - sums[j]; };
  int best = 0;
  for (int j = 0; j < r; j++) {
    if (partner[j] < 0)
      for (int i = 0; i < r; i++)
        if (i != j && (partner[j] < 0 || criterion(i, j) < criterion(partner[j], j)))
          partner[j] = i;
    if (criterion(partner[j], j) < criterion(partner[best], best)) best = j;
  }
  const int i = std::min(best, partner[best]), j = std::max(best, partner[best]);
  partner[j] = partner[r - 1], partner[i] = -1;  // as the rows are about to move
  for (int& node : partner) node = node == i || node == j ? -1 : node == r - 1 ? j : node;
  return {i, j};
}

inline Tree neighbor_joining(Matrix d) {
  const int taxa = d.size;
  Tree tree{vector<double>(taxa), {}};
  if (taxa == 2) tree.pendant.assign(2, d[0][1] / 2);
  if (taxa < 3) return tree;

  double rounding = 0;  // an internal edge within this of 0 is contracted
  for (double distance : d.cells) rounding = std::max(rounding, 1e-14 * std::abs(distance));
  vector<vector<int>> below;
  for (int taxon = 0; taxon < taxa; taxon++) below.push_back({taxon});
  auto add_edge = [&](int node, double length) {
    if (below[node].size() == 1) tree.pendant[below[node][0]] = length;
    else if (std::abs(length) > rounding) tree.internal.push_back({below[node], length});
  };

  vector<double> sums(taxa);
  vector<int> partner(taxa, -1);
  for (int r = taxa; r > 3; r--) {
    if (!(on(Fault::nj_stale_sums) && r > 48 && (taxa - r) % 2))
      for (int k = 0; k < r; k++) sums[k] = row_sum(d[k], r);
    auto [i, j] = on(Fault::nj_kept_partners) ? pair_of_partners(d, sums, r, partner)
                                              : pair_to_join(d, sums, r);
    double between = d[i][j], to_i = between / 2 + (sums[i] - sums[j]) / (2 * (r - 2));
    add_edge(i, to_i);
    add_edge(j, between - to_i);

    // The new node takes row i, and the last node moves to row j.
    const int last = r - 1;
    for (int k = 0; k < r; k++) d[i][k] = d[k][i] = (d[i][k] + d[j][k] - between) / 2;
    for (int k = 0; k < r; k++) d[j][k] = d[k][j] = d[last][k];
    d[i][i] = d[j][j] = 0;
    below[i].insert(below[i].end(), below[j].begin(), below[j].end());
    below[j].swap(below[last]);
    if (on(Fault::nj_stale_sums)) sums[j] = sums[last], sums[i] = row_sum(d[i], last);
  }
  for (int i = 0; i < 3; i++) {
    int j = (i + 1) % 3, k = (i + 2) % 3;
    add_edge(i, (d[i][j] + d[i][k] - d[j][k]) / 2);
  }
  return tree;
}
