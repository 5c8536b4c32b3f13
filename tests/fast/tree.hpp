// An unrooted tree as a list of splits: its rescaling, and its Newick text.
#pragma once
#include "names.hpp"

struct Edge {
  vector<int> side;  // the taxa on one side of it
  double length;
};

struct Tree {
  vector<double> pendant;  // by taxon
  vector<Edge> internal;
};

inline vector<int> complement(const vector<int>& side, int taxa) {
  vector<char> inside(taxa);
  for (int taxon : side) inside[taxon] = true;
  vector<int> others;
  for (int taxon = 0; taxon < taxa; taxon++)
    if (!inside[taxon]) others.push_back(taxon);
  return others;
}

// Step 3 of Algorithm 5.1.
inline Tree rescaled(Tree tree) {
  int taxa = tree.pendant.size();
  tree.pendant.assign(taxa, 1);
  for (Edge& edge : tree.internal) {
    int size = edge.side.size();
    if (on(Fault::side_in_one_word)) {
      Word mask = 0;
      for (int taxon : edge.side) mask |= Word(1) << taxon % 64;
      size = population(mask);
    }
    int divisor = (size - 1) * (taxa - size - 1);
    if (on(Fault::divisor_in_a_byte)) divisor %= 256;
    edge.length /= std::max(divisor, 1);
  }
  return tree;
}

// Written from the node next to the first taxon, by gathering the clusters from small to large.
inline string to_newick(Tree tree, const vector<string>& names) {
  int taxa = names.size();
  vector<string> subtree;  // kept by one of its taxa, and empty for the others
  for (int taxon = 0; taxon < taxa; taxon++)
    subtree.push_back(quoted(names[taxon]) + formatted(":%.12f", tree.pendant[taxon]));
  auto gathered = [&](const vector<int>& cluster) {
    string text;
    for (int taxon : cluster) {
      if (!subtree[taxon].empty()) text += (text.empty() ? "" : ",") + subtree[taxon];
      subtree[taxon].clear();
    }
    return "(" + text + ")";
  };
  for (Edge& edge : tree.internal)
    if (std::count(edge.side.begin(), edge.side.end(), 0)) edge.side = complement(edge.side, taxa);
  for (size_t size = 2; size < names.size(); size++)
    for (const Edge& edge : tree.internal)
      if (edge.side.size() == size)
        subtree[edge.side[0]] = gathered(edge.side) + formatted(":%.12f", edge.length);
  string text = gathered(complement({}, taxa)) + ";";
  return on(Fault::output_buffer) ? text.substr(0, 4095) : text;
}
