// Fields as parallel VTK XML: image data for lines and rectangles, unstructured grids for maps and meshes.
#pragma once

#include <memory>

#include "solver/checkpoint.hpp"

namespace resfront {

class VtkOutput {
 public:
  /// Collective, as is `write`.
  VtkOutput(const Domain& domain, std::string compression);
  VtkOutput(const VtkOutput&) = delete;
  VtkOutput& operator=(const VtkOutput&) = delete;
  ~VtkOutput();

  /// Each rank writes a piece; then rank 0 writes the file that joins them, whose name is returned.
  std::string write(const Path& folder, const std::string& stem, const std::vector<NamedField>& fields) const;

 private:
  struct Geometry;
  [[nodiscard]] std::string index(const std::string& stem, const std::vector<NamedField>& fields) const;

  const Domain& domain_;
  std::string compression_;
  std::unique_ptr<Geometry> geometry_;
  std::optional<Halo> halo_;
  std::vector<int> writers_;  // the ranks that have anything to draw
};

struct Frame {
  double time = 0;
  std::string file{};  ///< relative to the collection
};

void write_collection(const Path& path, const std::vector<Frame>& frames);

}  // namespace resfront
