// The tuned way to take a step. A wavefront runs up each tile with stage j one row behind stage j - 1, so the state
// is read from memory once and written once for up to tile_depth stages, and ranks talk once in that time.
#pragma once

#include "solver/schemes/trial.hpp"
#include "solver/tiled/tile_data.hpp"

namespace resfront {

class Wavefront {
 public:
  /// It needs a compiled kernel, closed or periodic sides, and nothing that varies in both space and time.
  static bool suits(const System& system);

  /// Collective, as is `trial`.
  explicit Wavefront(System& system);
  Wavefront(const Wavefront&) = delete;
  Wavefront& operator=(const Wavefront&) = delete;

  TrialStep trial(const TrialInput& input, BufferPool& pool);

  [[nodiscard]] const std::vector<Address>& ghosts() const { return tiling_.ghosts; }
  [[nodiscard]] long exchanges() const { return exchanges_; }

 private:
  /// Up to tile_depth stages, and the registers that they take from memory and leave there.
  struct Pass {
    std::span<const Stage> stages{};
    std::array<const double*, register_count> loaded{};
    std::array<double*, register_count> stored{};
    double* result = nullptr;  ///< in the last pass
  };

  void run(const Pass& pass, const TrialInput& input);
  void run_tile(std::size_t index, const Pass& pass, const TrialInput& input);
  void run_row(kernel::Row& task, int stage, Span span, Span open) const;
  void load_row(const Tile& tile, int r, const Pass& pass);
  void store_row(const Tile& tile, int r, const Pass& pass, const TrialInput& input);
  [[nodiscard]] double* ring(int which, const Tile& tile, int r) const;

  System& system_;
  int fields_;
  std::size_t cells_;
  bool has_equal_weights_;  // wherever no face is closed
  bool is_uniform_;         // and the coefficients too, and closed sides can be mirrors
  Tiling tiling_;
  std::optional<TileData> data_;
  Halo halo_;

  std::size_t ring_size_ = 0;
  std::array<int, register_count> depths_{};  // the rows of each ring that this pass uses
  Buffer rings_;
  std::array<std::vector<double>, register_count> ghosts_;
  std::vector<double> coefficients_, factors_, plain_factors_;  // by stage of the pass; the last hold 1/spacing² too
  std::vector<const double*> weights_;
  std::vector<kernel::Extremes> extremes_;
  long exchanges_ = 0;
};

}  // namespace resfront
