// Large arrays of doubles, aligned for vectors and reused from step to step.
#pragma once

#include <cstdlib>
#include <memory>
#include <span>
#include <vector>

namespace resfront {

class Buffer {
 public:
  Buffer() = default;
  /// Filled with zeros. A large one takes memory only where it is written. A vector may reach past its end.
  explicit Buffer(std::size_t size);

  [[nodiscard]] double* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<double> span() const { return {data(), size_}; }

 private:
  struct Free {
    void* block;
    void operator()(double*) const { std::free(block); }
  };
  std::unique_ptr<double, Free> data_;
  std::size_t size_ = 0;
};

/// Buffers of one size, made only when a step turns out to need them.
class BufferPool {
 public:
  explicit BufferPool(std::size_t size) : size_(size) {}

  Buffer take();
  void give_back(Buffer buffer);

 private:
  std::size_t size_;
  std::vector<Buffer> spare_;
};

}  // namespace resfront
