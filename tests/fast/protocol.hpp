// Protocol 1 of `wqtheory check`, as docs/protocol.md gives it.
#pragma once
#include "json.hpp"
#include "wqdc.hpp"

inline string counts_as_json(const Sample& sample) {
  Table<true, std::int64_t> table(sample);
  string json;
  for_each_set(table.taxa, [&](int a, int b, int c, int d) {
    Row row = table.get(a, b, c, d);
    json += json.empty() ? "[" : ",[";
    for (auto count : row.displaying) json += std::to_string(count) + ",", row.holding -= count;
    json += std::to_string(row.holding) + "]";
  });
  return "[" + json + "]";
}

inline string matrix_as_json(const Matrix& matrix) {
  string json;
  for (int x = 0; x < matrix.size; x++) {
    json += x ? ",[" : "[";
    for (int y = 0; y < matrix.size; y++) json += formatted(y ? ",%.17g" : "%.17g", matrix[x][y]);
    json += "]";
  }
  return "[" + json + "]";
}

inline Matrix matrix_from(const Json& rows, int taxa) {
  Matrix matrix(taxa);
  for (int x = 0; x < taxa; x++)
    for (int y = 0; y < taxa; y++) matrix[x][y] = rows.items.at(x).items.at(y).number;
  return matrix;
}

inline Matrix quartet_distances(const Json& quartets, const vector<string>& taxa) {
  Matrix sums(taxa.size());
  for (const Json& quartet : quartets.items) {
    int four[4];
    for (int i = 0; i < 4; i++) {
      const string& name = quartet["taxa"].items.at(i).text;
      four[i] = std::find(taxa.begin(), taxa.end(), name) - taxa.begin();
      if (four[i] == sums.size) fail(name + " is not among the taxa");
    }
    for (int x : {four[0], four[1]})
      for (int y : {four[2], four[3]})
        sums[std::min(x, y)][std::max(x, y)] += quartet["weight"].number;
  }
  return distances_from_sums(sums);
}

inline string result_of(const Json& request, const Settings& settings) {
  const string& stage = request["stage"].text;
  vector<string> taxa = request["taxa"].texts();
  auto newick = [&](const Tree& tree) { return json_string(to_newick(tree, taxa)); };
  if (stage == "neighbor_joining")
    return newick(neighbor_joining(matrix_from(request["distances"], taxa.size())));
  if (stage == "quartet_distances")
    return matrix_as_json(quartet_distances(request["quartets"], taxa));
  if (stage == "wqds")
    return newick(rescaled(neighbor_joining(quartet_distances(request["quartets"], taxa))));

  Sample sample = read_sample(request["genes"].texts(), taxa, settings);
  taxa = sample.taxa;
  if (stage == "quartet_counts") return counts_as_json(sample);
  if (stage == "wqdc") return newick(wqdc(sample, settings, nullptr).tree);
  if (stage == "recursive_wqdc")
    return newick(recursive_wqdc(sample, request["threshold"].number, settings, nullptr).tree);
  fail("the stage " + stage + " was not declared");
}

inline bool read_line(string& line) {
  line.clear();
  char piece[65536];
  while ((line.empty() || line.back() != '\n') && std::fgets(piece, sizeof piece, stdin))
    line += piece;
  return !line.empty();
}

inline void serve(const Settings& settings) {
  std::printf(R"({"protocol":1,"name":"fast","conventions":"%s","stages":["quartet_counts",)"
              R"("quartet_distances","neighbor_joining","wqds","wqdc","recursive_wqdc"]})"
              "\n",
              settings.mscquartets ? "mscquartets" : "paper");
  for (string line; std::fflush(stdout), read_line(line);) {
    if (line.find_first_not_of(" \t\r\n") == string::npos) continue;
    try {
      std::printf("{\"result\":%s}\n", result_of(JsonReader(line).value(), settings).c_str());
    } catch (const std::exception& error) {
      std::printf("{\"error\":%s}\n", json_string(error.what()).c_str());
    }
  }
}
