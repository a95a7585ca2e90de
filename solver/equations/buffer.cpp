#include "solver/equations/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace resfront {

Buffer::Buffer(std::size_t size) : size_(size) {
  constexpr std::size_t huge_page = 2U << 20U, cache_line = 64;
  const std::size_t bytes = size * sizeof(double), alignment = bytes >= huge_page ? huge_page : cache_line;
  data_.reset(static_cast<double*>(std::aligned_alloc(alignment, (bytes / alignment + 1) * alignment)));
  if (!data_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  // The wavefront reads every field at once, which small pages would pay for in TLB misses.
  if (alignment == huge_page) madvise(data(), bytes, MADV_HUGEPAGE);
#endif
  std::ranges::fill(span(), 0);
}

Buffer BufferPool::take() {
  if (spare_.empty()) return Buffer(size_);
  Buffer buffer = std::move(spare_.back());
  spare_.pop_back();
  return buffer;
}

void BufferPool::give_back(Buffer buffer) {
  if (buffer.data() != nullptr) spare_.push_back(std::move(buffer));
}

}  // namespace resfront
