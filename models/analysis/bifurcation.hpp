// All branches of equilibria over a range of one parameter, and the points at which their stability changes.
#pragma once

#include <string>
#include <vector>

#include "models/analysis/continuation.hpp"

namespace resfront {

struct SpecialPoint {
  std::string kind{};  ///< "transcritical", "fold", "hopf" or "turing"
  BranchPoint at{};
  double r0 = undefined;
  double frequency = undefined;   ///< of a Hopf point, in radians per unit time
  double wavenumber = undefined;  ///< of a Turing point

  // Of a transcritical point: on the centre manifold c' = a c²/2 + b (p - p*) c.
  double a = undefined;
  double b = undefined;
  std::string direction{};  ///< "forward", "backward", or empty where a = 0 leaves it open
};

struct Diagram {
  std::vector<std::vector<BranchPoint>> branches{};
  std::vector<SpecialPoint> points{};  ///< by increasing value
};

Diagram bifurcate(const Model& model, int parameter, Range range);

}  // namespace resfront
