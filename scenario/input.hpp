// What the user named on the command line, as documents: a scenario and its model, with --set applied.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/files.hpp"
#include "models/model.hpp"

namespace resfront {

struct Input {
  std::string name{};  ///< the scenario's or model's, for folders and titles
  Node scenario{};     ///< its keys are known ones, and its paths absolute
  Node model{};
  std::string model_text{};
  bool is_bundled = false;
  Path file{};                ///< that the user named; empty for a bundled model
  Path model_file{};          ///< empty for a bundled model
  bool has_settings = false;  ///< from --set
  int tallies = 0;            ///< the model's last compartments, which `tally_flow` added
  /// By parameter: values for the owned cells, which take the place of its definition.
  std::map<std::string, std::vector<double>> drawn_maps{};
};

/// `source` is a scenario file, a model file or a bundled model's name.
Input load_input(const std::string& source, const std::vector<std::string>& settings = {});

/// A bare key is a parameter, or a section given whole; a dotted one any key of the scenario, with lists numbered from
/// 0.
void apply_setting(Node& scenario, const std::string& key, Node value);

/// Gives the model a compartment that starts at 0 and sums one of its flows, and returns its name.
std::string tally_flow(Input& input, const std::string& flow);

std::string_view bundled_model_text(const std::string& name, const Origin& asked_at);

}  // namespace resfront
