// Errors that say where in the user's input they come from.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "resfront/error.hpp"

namespace resfront {

/// A place in a file, or the command-line option that gave a value. Lines and columns count from 1; 0 is unknown.
struct Origin {
  std::string file{};
  int line = 0;
  int column = 0;

  /// "file:line:column: ", or nothing for a value of our own.
  [[nodiscard]] std::string prefix() const;
};

template <class... Args>
[[noreturn]] void reject(const Origin& origin, fmt::format_string<Args...> text, Args&&... args) {
  throw InputError(origin.prefix() + fmt::format(text, std::forward<Args>(args)...));
}

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> text, Args&&... args) {
  throw RunError(fmt::format(text, std::forward<Args>(args)...));
}

/// The remedy for an unknown name: the nearest known one, or else the list of them.
std::string suggest(std::string_view unknown, const std::vector<std::string>& known);

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");
/// The first `most` of them, and how many more there are.
std::string join_some(const std::vector<std::string>& words, std::ptrdiff_t most);

}  // namespace resfront
