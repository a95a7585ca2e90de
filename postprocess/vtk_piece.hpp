// The part of a domain that one file of a frame shows: the cells of a few neighbouring ranks, brought to the first.
#pragma once

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include "meshes/domain.hpp"

namespace resfront {

/// Lines and rectangles are image data; maps and meshes are unstructured grids.
inline bool is_image(const Domain& domain) { return domain.grid && domain.kind != DomainKind::map; }

/// Splits the ranks into at most `most` runs, by the halvings that split a grid, so that each holds a rectangle of it.
std::vector<Span> rank_groups(Span ranks, int most);

/// VTK's extent of the cells that these ranks hold.
std::array<int, 6> extent_of(const Grid& grid, Span ranks);

/// Everything here is collective over the domain.
class VtkPiece {
 public:
  /// `ranks` is this rank's group.
  VtkPiece(const Domain& domain, Span ranks);
  VtkPiece(const VtkPiece&) = delete;
  VtkPiece& operator=(const VtkPiece&) = delete;
  ~VtkPiece();

  /// On the group's first rank, if the group has anything to draw; otherwise null.
  [[nodiscard]] vtkDataSet* data_set() const { return set_; }

  /// From the values of the owned cells. They must last until `clear`, since a lone rank's are not copied.
  void add_field(const std::string& name, double* values);
  void clear();

 private:
  [[nodiscard]] std::vector<double> in_image_order(const std::vector<double>& by_rank) const;

  const Domain& domain_;
  Span ranks_;
  MPI_Comm group_ = MPI_COMM_NULL;
  std::optional<Halo> halo_;
  vtkSmartPointer<vtkDataSet> set_;
  std::vector<std::vector<double>> gathered_;
};

}  // namespace resfront
