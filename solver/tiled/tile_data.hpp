// The coefficients, weights and winds that the kernel reads on each row. What stands still is kept in the layout of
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

  /// These two point the kernel's task at what one stage reads over `span` of a row. Where that `is_open`, its weights
  /// are equal, and a uniform wind needs no row either.
  void aim_at_coefficients(kernel::Row& task, int stage, std::size_t tile, std::size_t row, Span span);
  void aim_at_links(kernel::Row& task, int stage, std::size_t tile, std::size_t row, Span span, bool is_open);

  /// What they will read of a row wherever it lies. That leaves out links that only a coast needs.
  [[nodiscard]] std::span<const double> wanted(std::size_t tile, std::size_t row, bool with_weights) const;

 private:
  static constexpr int directions = 4;  // of a grid's links

  /// The weights or the wind of a group. A row has their arrays after its patterns: the weights themselves, or the
  /// patterns from which they are computed.
  struct LinkValues {
    int group;
    bool is_wind;
    std::size_t arrays_before;
    std::optional<TieredValues> tiered{};

    [[nodiscard]] std::size_t arrays() const { return tiered ? tiered->patterns().outputs().size() : 1; }
  };

  void add_link_values(int group, bool is_wind, const std::optional<Expr>& formula);
  [[nodiscard]] std::size_t pattern_count() const { return coefficients_.patterns().outputs().size(); }
  [[nodiscard]] long links_in(const Tile& tile, const TileRow& row) const;
  template <class Fill>
  void for_each_row(Fill fill);
  void place_by_cell(std::span<const double> owned, std::size_t strides_before);
  void place_by_link(std::span<const double> owned, std::size_t arrays_before);
  kernel::Varying on_links(TieredValues& tiered, int stage, const double* arrays, const Tile& tile, const TileRow& row,
                           Span span) const;

  const System& system_;
  const Tiling& tiling_;
  TieredValues coefficients_;
  std::vector<LinkValues> link_values_;
  std::size_t arrays_ = 0, arrays_in_the_open_ = 0;  // all of theirs; and the first, of winds that vary in space
  std::optional<Halo> cells_, links_;
  std::optional<std::vector<std::size_t>> slices_;  // for which the values were laid out
  std::vector<std::vector<std::size_t>> starts_;
  Buffer values_;
  std::vector<const double*> weights_by_group_;
  std::array<std::vector<kernel::Wind>, tile_depth> winds_;  // by stage and group
};

}  // namespace resfront
