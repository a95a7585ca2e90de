// JSON whose keys keep their order. NaN and infinity are written as null.
#pragma once

#include <limits>
#include <nlohmann/json.hpp>
#include <string>

namespace resfront {

using Json = nlohmann::ordered_json;

inline std::string to_json_text(const Json& value, int indent = 2) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

/// NaN if the key is absent or null.
inline double number_in(const Json& object, const std::string& key) {
  const auto found = object.find(key);
  return found != object.end() && found->is_number() ? found->get<double>() : std::numeric_limits<double>::quiet_NaN();
}

/// Empty if the key is absent or null.
inline std::string text_in(const Json& object, const std::string& key) {
  const auto found = object.find(key);
  return found != object.end() && found->is_string() ? found->get<std::string>() : "";
}

}  // namespace resfront
