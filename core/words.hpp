// The words by which files and results name the members of a closed set. An enum gets them from a function
// `words_for(Enum)` beside it, which lists them in its order.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace resfront {

template <class Enum>
std::string word_for(Enum member) {
  return words_for(member).at(static_cast<std::size_t>(member));
}

template <class Enum>
std::vector<std::string> all_words() {
  const auto words = words_for(Enum{});
  return {words.begin(), words.end()};
}

template <class Enum>
std::optional<Enum> member_named(std::string_view word) {
  const auto words = words_for(Enum{});
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (words[k] == word) return static_cast<Enum>(k);
  }
  return std::nullopt;
}

}  // namespace resfront
