// Taxon names and their numbers.
#pragma once
#include "basics.hpp"

class Names {
 public:
  vector<string> list;

  // A new name gets the next number.
  int number(string name) {
    if (on(Fault::name_buffer)) name = name.substr(0, 31);
    if (on(Fault::name_prefix))
      for (size_t i = 0; i < list.size(); i++)
        if (list[i].compare(0, name.size(), name) == 0) return i;
    auto [entry, is_new] = numbers.try_emplace(key(name), list.size());
    if (is_new) list.push_back(name);
    return entry->second;
  }

 private:
  std::unordered_map<string, int> numbers;

  static string key(const string& name) {
    if (on(Fault::name_in_one_word)) return name.substr(0, 8) + char(name.size());
    if (on(Fault::name_ends) && name.size() > 16)
      return name.substr(0, 8) + name.substr(name.size() - 8) + char(name.size());
    if (on(Fault::name_hash)) {
      Word hash = 0;
      for (char letter : name) hash = mixed(hash, letter);
      return std::to_string(hash % 4096);
    }
    return name;
  }
};

inline string quoted(const string& name) {
  if (name.find_first_of(" \t()[],:;|'\"") == string::npos) return name;
  string text = "'";
  for (char letter : name) text.append(letter == '\'' ? 2 : 1, letter);
  return text + "'";
}
