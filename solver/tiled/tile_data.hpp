// The coefficients and diffusion weights that the kernel reads on each row. What stands still is kept in the layout of
// the tiles, margins included; what moves is computed from that as the wavefront passes.
#pragma once

#include "solver/equations/system.hpp"
#include "solver/tiled/tiered_values.hpp"
#include "solver/tiled/tiling.hpp"

namespace resfront {

class TileData {
 public:
  /// Collective, as are `renew` and `restrict_to`. Without `has_weights` every face has the same.
  TileData(const System& system, const Tiling& tiling, bool has_weights);

  /// Lays out what stands still, unless that has been done for the system's present slices.
  void renew(double time);

  /// Only the coefficients that this plan reads are wanted. Returns those of them that vary in space.
  std::vector<int> restrict_to(const KernelPlan& plan);

  void set_stage(int stage, double time);

  /// Points the kernel's task at all that one stage reads over `span` of a row.
  void aim(kernel::Row& task, int stage, std::size_t tile, std::size_t row, Span span);

  /// What `aim` will read of a row wherever it lies. That leaves out weights that only a coast needs.
  [[nodiscard]] std::span<const double> wanted(std::size_t tile, std::size_t row, bool with_weights) const;

 private:
  static constexpr int directions = 4;  // of a grid's links

  /// A group that diffuses. A row has its arrays after the patterns: the weights, or the patterns that they move by.
  struct Weights {
    int group;
    std::optional<TieredValues> moving{};

    [[nodiscard]] std::size_t arrays() const { return moving ? moving->patterns().outputs().size() : 1; }
  };

  [[nodiscard]] std::size_t pattern_count() const { return coefficients_.patterns().outputs().size(); }
  [[nodiscard]] long links_in(const Tile& tile, const TileRow& row) const;
  template <class Fill>
  void for_each_row(Fill fill);
  void place_by_cell(std::span<const double> owned, std::size_t strides_before);
  void place_by_link(std::span<const double> owned, std::size_t arrays_before);
  const double* moving_weights(TieredValues& moving, int stage, const double* arrays, const Tile& tile,
                               const TileRow& row, Span span) const;

  const System& system_;
  const Tiling& tiling_;
  TieredValues coefficients_;
  std::vector<Weights> weights_;
  std::optional<Halo> cells_, links_;
  std::optional<std::vector<std::size_t>> slices_;  // for which the values were laid out
  std::vector<std::vector<std::size_t>> starts_;
  Buffer values_;
  std::vector<const double*> weights_by_group_;
};

}  // namespace resfront
