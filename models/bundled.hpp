// What the build embeds in the library, so that it needs no file of its own at run time.
#pragma once

#include <span>
#include <string_view>

namespace resfront {

struct BundledModel {
  std::string_view name;
  std::string_view text;
};

/// The files of models/library, in order of name.
std::span<const BundledModel> bundled_models();

/// abi.hpp and rows.hpp, for compiling a user's model.
std::string_view kernel_preamble();

}  // namespace resfront
