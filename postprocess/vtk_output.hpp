// Fields as parallel VTK XML: a bounded number of pieces, and an index that joins them.
#pragma once

#include <memory>

#include "postprocess/compression.hpp"
#include "postprocess/folder/result_folder.hpp"
#include "solver/checkpoint.hpp"

namespace resfront {

class VtkPiece;

struct Frame {
  double time = 0;
  std::string file{};      ///< its index, relative to the collection
  std::string checksum{};  ///< of its index and pieces; empty in a checkpoint of release 1.0
  bool is_whole = true;    ///< as found when the run was resumed
};

/// Everything here is collective.
class VtkOutput {
 public:
  VtkOutput(const Domain& domain, Compression compression, int most_pieces);
  VtkOutput(const VtkOutput&) = delete;
  VtkOutput& operator=(const VtkOutput&) = delete;
  ~VtkOutput();

  /// `stem` is relative to `folder`, and names the files. The frame's time is left to the caller.
  Frame write(ResultFolder& folder, const Path& stem, const std::vector<NamedField>& fields);

  /// Waits until all that has been written is on the disk.
  void flush();

 private:
  [[nodiscard]] std::string index(const std::string& stem, const std::vector<NamedField>& fields) const;

  const Domain& domain_;
  Compression compression_;
  std::unique_ptr<VtkPiece> piece_;
  std::vector<Span> groups_;  // of the ranks that write a piece together, without those that have nothing to draw
  std::vector<Path> unflushed_;
};

/// The stem of a frame's files within a result folder.
std::string frame_stem(std::size_t index);
/// The number of the frame that a file of this name would belong to, as its index or as a piece.
std::optional<std::size_t> frame_of_file(const std::string& name);
/// The names of the files that `VtkOutput::write` gives a stem, as patterns.
std::vector<std::string> vtk_name_patterns(const std::string& stem);

/// A bound on the size of a frame's files, whatever the values and the number of ranks.
double most_frame_bytes(const Domain& domain, std::size_t fields, int most_pieces);

/// Collective. Reads the frames back and sets `is_whole`.
void verify_frames(MPI_Comm comm, const Path& folder, std::vector<Frame>& frames);

/// Writes fields.pvd, which lists those that are whole.
void write_collection(ResultFolder& folder, const std::vector<Frame>& frames);

}  // namespace resfront
