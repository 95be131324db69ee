// Just enough to write JSON, on one line.
#pragma once

#include <string>
#include <vector>

#include "ambit/value.h"

namespace ambit::naive {

std::string to_json(const Value& value);
// Of items that are JSON already.
std::string json_array(const std::vector<std::string>& items);

// Keeps its members in the order they were added.
class JsonObject {
 public:
  void add(const std::string& key, const Value& value) { add_json(key, to_json(value)); }
  void add_json(const std::string& key, const std::string& json);
  // Adds nothing for an empty list.
  void add_strings(const std::string& key, const std::vector<std::string>& strings);

  std::string text() const;

 private:
  std::vector<std::string> members_;
};

}  // namespace ambit::naive
