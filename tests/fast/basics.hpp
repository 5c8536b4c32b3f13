// What every part uses.
#pragma once
#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

#include "faults.hpp"

using std::string;
using std::vector;
using Word = std::uint64_t;

struct Settings {
  bool mscquartets = false;  // the conventions of that package, in place of the paper's
  Word seed = 0;
};

// For a < b < c < d: the genes that display ab|cd, ac|bd and ad|bc, and all that hold the four.
template <class Count> struct Counts {
  Count displaying[3], holding;
};
using Row = Counts<std::int64_t>;

struct Matrix {
  int size;
  vector<double> cells;
  explicit Matrix(int size) : size(size), cells(size_t(size) * size) {}
  double* operator[](int row) { return &cells[size_t(row) * size]; }
  const double* operator[](int row) const { return &cells[size_t(row) * size]; }
};

inline int population(Word word) { return __builtin_popcountll(word); }

// A hash of `value` and what came before it. Random choices are hashes of the seed.
inline Word mixed(Word state, Word value) {
  Word x = (state ^ value) * 0x9e3779b97f4a7c15 + 1;
  x = (x ^ x >> 32) * 0xd6e8feb86659fd93;
  return x ^ x >> 32;
}

inline string formatted(const char* format, double number) {
  char text[400];
  std::snprintf(text, sizeof text, format, number);
  return text;
}

[[noreturn]] inline void fail(const string& why) { throw std::runtime_error(why); }
