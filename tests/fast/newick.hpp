// Reads gene trees in Newick.
#pragma once
#include "names.hpp"

// A gene is its leaves as written, and its clusters as ranges [begin, end) of those leaves.
struct Gene {
  struct Cluster {
    int begin, end;
  };
  vector<int> leaves;
  vector<Cluster> clusters;
  bool binary = true;
  size_t bytes = 0;  // of its text
};

class NewickReader {
 public:
  NewickReader(const string& text, Names& names, bool contract_zero_edges)
      : at(text.c_str()), names(names), contract_zero_edges(contract_zero_edges) {}

  void read_into(vector<Gene>& genes) {
    while (peek()) {
      const char* start = at;
      gene = Gene();
      number = genes.size() + 1;
      read_subtree(0);
      if (peek() && !take(';')) refuse("expected ';'");
      if (on(Fault::line_buffer) && at - start > 4096) continue;
      gene.bytes = at - start;
      genes.push_back(std::move(gene));
    }
  }

 private:
  static constexpr int deepest = 10000;  // keeps the call stack safe
  const char* at;
  Names& names;
  bool contract_zero_edges;
  Gene gene;
  size_t number = 0;

  [[noreturn]] void refuse(const string& why) const {
    string place = string(at).substr(0, 20);
    fail("gene " + std::to_string(number) + ": " + why + " at '" + place + "'");
  }

  // The next character that is no blank and in no comment.
  char peek() {
    for (int comments = 0; *at; at++) {
      if (*at == '[') comments++;
      else if (comments) comments -= *at == ']';
      else if (!std::isspace((unsigned char)*at)) break;
    }
    return *at;
  }

  bool take(char expected) { return peek() == expected && ++at; }

  void read_subtree(int depth) {
    if (!take('(')) return read_leaf();
    if (depth > deepest) refuse("too many nested parentheses");
    int begin = gene.leaves.size(), children = 0;
    do {
      bool is_leaf = peek() != '(';
      read_subtree(depth + 1);
      if (++children > 8 && is_leaf && on(Fault::children_cap)) gene.leaves.pop_back();
    } while (take(','));
    if (!take(')')) refuse("expected ',' or ')'");
    read_label();  // a support value
    bool contracted = read_length_is_zero() && contract_zero_edges && depth > 0;
    if (contracted || children > (depth ? 2 : 3)) gene.binary = false;
    if (contracted || (on(Fault::nesting_cap) && depth >= 64)) return;
    gene.clusters.push_back({begin, int(gene.leaves.size())});
  }

  void read_leaf() {
    string name = read_label();
    if (name.empty()) refuse("a leaf has no name");
    gene.leaves.push_back(names.number(std::move(name)));
    read_length_is_zero();
  }

  string read_label() {
    char quote = peek();
    if (quote != '\'' && quote != '"') {
      const char* start = at;
      at += std::strcspn(at, "()[,:;\r\n");
      const char* end = at;
      while (end > start && std::isspace((unsigned char)end[-1])) end--;
      return string(start, end);
    }
    string label;
    for (at++; *at != quote || *++at == quote; at++) {  // a doubled quote stands for one
      if (!*at) refuse("a quote is not closed");
      label += *at;
    }
    return label;
  }

  // A length matters only if it is zero, which its digits show without a conversion.
  bool read_length_is_zero() {
    if (!take(':')) return false;
    peek();
    const char* allowed = on(Fault::exponent_ends_length) ? "0123456789.+-"
                          : on(Fault::capital_exponent)   ? "0123456789.+-e"
                                                          : "0123456789.+-eE";
    size_t size = std::strspn(at, allowed), zeros = std::strspn(at, "0.+-");
    if (size == 0) refuse("expected a length");
    if (on(Fault::length_buffer)) size = std::min<size_t>(size, 20);
    bool is_zero = zeros >= size || at[zeros] == 'e' || at[zeros] == 'E';
    at += size;
    return is_zero;
  }
};
