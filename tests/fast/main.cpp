// A fast WQDC, with faults that can be switched on. This file is its command line.
#include "protocol.hpp"

const char* const usage =
    "usage: fast GENES [--threshold L] [--distances FILE] [--quartets FILE [--only-ties]]\n"
    "                  [OPTIONS]\n"
    "       fast --protocol [OPTIONS]\n"
    "       fast --list-faults\n"
    "options: --seed S, --conventions paper|mscquartets, --fault NAME";

struct Options {
  Settings settings;
  string genes, threshold, distances, quartets;
  bool protocol = false, list_faults = false, only_ties = false;
};

Fault fault_named(const string& name) {
  for (const FaultEntry& entry : all_faults)
    if (name == entry.name) return entry.fault;
  fail("there is no fault " + name + "; see --list-faults");
}

double number_from(const string& text) {
  char* end;
  double number = std::strtod(text.c_str(), &end);
  if (text.empty() || *end) fail("'" + text + "' is not a number");
  return number;
}

Word seed_from(const string& text) {
  char* end;
  Word seed = std::strtoull(text.c_str(), &end, 10);
  if (text.empty() || *end) fail("the seed '" + text + "' is not a whole number");
  return seed;
}

bool is_mscquartets(const string& name) {
  if (name != "paper" && name != "mscquartets") fail("there are no conventions " + name);
  return name == "mscquartets";
}

Options options_from(int count, char** arguments) {
  Options options;
  for (int i = 1; i < count; i++) {
    const string word = arguments[i];
    auto value = [&]() -> string {
      if (++i == count) fail(word + " needs a value");
      return arguments[i];
    };
    if (word == "--protocol") options.protocol = true;
    else if (word == "--list-faults") options.list_faults = true;
    else if (word == "--only-ties") options.only_ties = true;
    else if (word == "--threshold") options.threshold = value();
    else if (word == "--distances") options.distances = value();
    else if (word == "--quartets") options.quartets = value();
    else if (word == "--seed") options.settings.seed = seed_from(value());
    else if (word == "--conventions") options.settings.mscquartets = is_mscquartets(value());
    else if (word == "--fault") active_fault = fault_named(value());
    else if (word.rfind("--", 0) != 0 && options.genes.empty()) options.genes = word;
    else fail("unexpected " + word + "\n" + usage);
  }
  return options;
}

std::FILE* opened(const string& path, const char* mode) {
  std::FILE* file = std::fopen(path.c_str(), mode);
  if (!file) fail(path + ": " + std::strerror(errno));
  return file;
}

void finish(std::FILE* file, const string& path) {
  if (std::ferror(file) || std::fclose(file)) fail(path + ": " + std::strerror(errno));
}

string contents(const string& path) {
  std::FILE* file = path == "-" ? stdin : opened(path, "rb");
  string text;
  char piece[65536];
  while (size_t size = std::fread(piece, 1, sizeof piece, file)) text.append(piece, size);
  finish(file, path);
  if (text.find('\0') != string::npos) fail(path + " is not plain text; is it compressed?");
  return text;
}

void write_phylip(const string& path, const Matrix& matrix, const vector<string>& names) {
  std::FILE* file = opened(path, "w");
  std::fprintf(file, "%d\n", matrix.size);
  for (int x = 0; x < matrix.size; x++) {
    std::fprintf(file, "%-10s", names[x].c_str());
    for (int y = 0; y < matrix.size; y++) std::fprintf(file, " %.17g", matrix[x][y]);
    std::fputc('\n', file);
  }
  finish(file, path);
}

void infer(const Options& options) {
  Sample sample = read_sample({contents(options.genes)}, {}, options.settings);
  if (sample.taxa.empty()) fail(options.genes + " holds no gene tree");
  vector<string> names;
  for (const string& name : sample.taxa) names.push_back(quoted(name));
  QuartetLog quartets{options.quartets.empty() ? nullptr : opened(options.quartets, "w"), names,
                      options.only_ties};
  const QuartetLog* log = quartets.file ? &quartets : nullptr;
  Estimate estimate =
      options.threshold.empty()
          ? wqdc(sample, options.settings, log)
          : recursive_wqdc(sample, number_from(options.threshold), options.settings, log);
  if (log) finish(quartets.file, options.quartets);
  if (!options.distances.empty()) write_phylip(options.distances, estimate.distances, names);
  std::puts(to_newick(estimate.tree, sample.taxa).c_str());
}

int main(int count, char** arguments) try {
  Options options = options_from(count, arguments);
  if (options.list_faults)
    for (const FaultEntry& entry : all_faults)
      std::printf("%s\t%s\t%s\n", entry.name, entry.where, entry.what);
  else if (options.protocol) serve(options.settings);
  else if (options.genes.empty()) fail(string("no GENES\n") + usage);
  else infer(options);
} catch (const std::exception& error) {
  std::fprintf(stderr, "fast: %s\n", error.what());
  return 2;
}
