// As much of JSON as the requests of the protocol need.
#pragma once
#include "basics.hpp"

struct Json {
  double number = 0;
  string text;
  vector<Json> items;   // of a list, or the values of an object
  vector<string> keys;  // of an object

  const Json& operator[](const string& key) const {
    for (size_t i = 0; i < keys.size(); i++)
      if (keys[i] == key) return items[i];
    fail("the request has no " + key);
  }

  vector<string> texts() const {
    vector<string> all;
    for (const Json& item : items) all.push_back(item.text);
    return all;
  }
};

class JsonReader {
 public:
  explicit JsonReader(const string& text) : at(text.c_str()) {}

  Json value() {
    Json json;
    if (take('"')) {
      json.text = rest_of_string();
    } else if (take('[')) {
      for (; !take(']'); take(',')) json.items.push_back(value());
    } else if (take('{')) {
      for (; !take('}'); take(',')) {
        json.keys.push_back(value().text);
        if (!take(':')) fail("JSON: expected ':'");
        json.items.push_back(value());
      }
    } else {
      size_t size = std::strcspn(at, ",]} ");
      if (size == 0) fail("JSON: expected a value");
      json.number = std::strtod(at, nullptr);  // true, false and null read as 0
      at += size;
    }
    return json;
  }

 private:
  const char* at;

  bool take(char expected) {
    at += std::strspn(at, " \t\r\n");
    return *at == expected && ++at;
  }

  string rest_of_string() {
    string text;
    for (; *at != '"'; at++) {
      bool escaped = *at == '\\';
      at += escaped;
      if (!*at) fail("JSON: a string is not closed");
      if (escaped && *at == 'u') fail("JSON: \\u escapes are not read");
      text += escaped && std::strchr("bfnrt", *at) ? ' ' : *at;  // all blanks are alike to Newick
    }
    at++;
    return text;
  }
};

inline string json_string(const string& text) {
  string json = "\"";
  for (char letter : text) {
    if (letter == '"' || letter == '\\') json += '\\';
    json += (unsigned char)letter < ' ' ? ' ' : letter;
  }
  return json + "\"";
}
