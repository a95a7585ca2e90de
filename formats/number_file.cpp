#include "formats/number_file.hpp"

#include <fstream>

#include "core/hash.hpp"

namespace resfront {
namespace {

constexpr std::size_t checksum_bytes = 16;

std::string checksum_of(std::string_view bytes, std::string_view label) { return Hash().add(label).add(bytes).hex(); }

}  // namespace

void write_numbers(const Path& path, std::span<const double> numbers, std::string_view label) {
  std::string bytes(reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes());
  bytes += checksum_of(bytes, label);
  write_file(path, bytes);
}

std::optional<std::vector<double>> read_numbers(const Path& path, std::string_view label) {
  std::error_code absent;
  const std::size_t size = file_size(path, absent);
  if (absent || size < checksum_bytes || size % sizeof(double) != 0) return std::nullopt;
  const std::string bytes = read_bytes(path, size);
  const std::string_view content = std::string_view(bytes).substr(0, size - checksum_bytes);
  if (!bytes.ends_with(checksum_of(content, label))) return std::nullopt;
  std::vector<double> numbers(content.size() / sizeof(double));
  content.copy(reinterpret_cast<char*>(numbers.data()), content.size());
  return numbers;
}

void read_some_numbers(const Path& path, std::size_t first, std::span<double> numbers) {
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(first * sizeof(double)));
  if (!file.read(reinterpret_cast<char*>(numbers.data()), static_cast<std::streamsize>(numbers.size_bytes())))
    fail("cannot read '{}'; all ranks must see the folder of results", path.string());
}

}  // namespace resfront
