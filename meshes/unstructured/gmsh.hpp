// Gmsh's formats 2.2 and 4.1, ASCII and binary. The reader is ours because PETSc 3.18's refuses files that Gmsh
// opens (no $Entities) and cannot say where a file is wrong.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/files.hpp"
#include "meshes/domain.hpp"

namespace resfront {

struct GmshElement {
  std::int64_t tag = 0;
  int type = 0;
  int groups = 0;  ///< an index into GmshFile::group_sets
  std::vector<std::int64_t> nodes{};
};

struct GmshFile {
  std::string name{};
  std::unordered_map<std::int64_t, std::array<double, 3>> nodes{};
  std::vector<GmshElement> lines{}, surfaces{};
  std::vector<std::vector<std::string>> group_sets{};  ///< names of physical groups; an unnamed one goes by its number
};

/// As the file states it. This takes no more memory than the size of the file.
std::int64_t count_gmsh_nodes(const Path& path, const Origin& asked_at = {});

GmshFile read_gmsh(const Path& path, const Origin& asked_at = {});

}  // namespace resfront
