#pragma once

#include <string>
#include <vector>

namespace resfront {

struct Section {
  std::string name;
  bool is_repeated;  ///< written [[name]]
  std::vector<std::string> keys;
};

const std::vector<Section>& scenario_sections();

}  // namespace resfront
