#include "postprocess/report/picture.hpp"

#include <zlib.h>

#include <algorithm>
#include <cmath>

#include "core/collective.hpp"
#include "meshes/locate.hpp"
#include "postprocess/report/colours.hpp"

namespace resfront {
namespace {

constexpr int pixels_across = 160, points_along = 400;
constexpr double greatest_code = 65535;

std::string big_endian(std::uint32_t value) {
  return {static_cast<char>(value >> 24U), static_cast<char>(value >> 16U), static_cast<char>(value >> 8U),
          static_cast<char>(value)};
}

std::string png_chunk(const std::string& type, const std::string& data) {
  const std::string body = type + data;
  return big_endian(data.size()) + body +
         big_endian(crc32(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
}

std::string base64(const std::string& bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    std::uint32_t group = 0;
    for (std::size_t k = at; k < at + 3; ++k)
      group = group << 8U | (k < bytes.size() ? static_cast<unsigned char>(bytes[k]) : 0U);
    for (std::size_t k = 0; k < 4; ++k) text += at + k <= bytes.size() ? digits[group >> (18 - 6 * k) & 63U] : '=';
  }
  return text;
}

}  // namespace

double Picture::at(std::size_t pixel) const {
  const int code = codes[2 * pixel] + 256 * codes[2 * pixel + 1];
  return code == 0 ? NAN : std::lerp(low, high, (code - 1) / (greatest_code - 1));
}

Camera::Camera(const Domain& domain)
    : domain_(domain), halo_(domain.comm, domain.size(), domain.mesh ? domain.ghosts : std::vector<Address>()) {
  const double w = domain.highest.x - domain.lowest.x, h = domain.highest.y - domain.lowest.y;
  width_ = domain.dimension == 1 ? points_along : static_cast<int>(std::ceil(pixels_across * w / std::max(w, h)));
  if (domain.dimension == 2) height_ = static_cast<int>(std::ceil(pixels_across * h / std::max(w, h)));
  if (domain.mesh) {
    for (const Triangle& triangle : std::span(domain.mesh->triangles).first(domain.mesh->drawn))
      aim_at_triangle(triangle);
    return;
  }
  width_ = std::min(width_, domain.grid->nx);
  height_ = std::min(height_, domain.grid->ny);
  GridDirectory directory(*domain.grid);
  const int rank = rank_of(domain.comm);
  for (int pixel = 0; pixel < width_ * height_; ++pixel) {
    const Point at = centre(pixel % width_, pixel / width_);
    const auto cell = directory.find(static_cast<int>((at.x - domain.lowest.x) / domain.spacing),
                                     static_cast<int>((at.y - domain.lowest.y) / domain.spacing));
    if (cell && cell->rank == rank) samples_.push_back({pixel, {cell->index, cell->index, cell->index}, {1, 0, 0}});
  }
}

Point Camera::centre(int column, int row) const {
  return {std::lerp(domain_.lowest.x, domain_.highest.x, (column + 0.5) / width_),
          std::lerp(domain_.lowest.y, domain_.highest.y, (row + 0.5) / height_)};
}

void Camera::aim_at_triangle(const Triangle& triangle) {
  const auto& points = domain_.mesh->points;
  const std::array p{points[triangle.corners[0]], points[triangle.corners[1]], points[triangle.corners[2]]};
  const auto [low, high] = bounds_of(p);
  const auto index = [](double at, double from, double to, int count) {
    return std::min(static_cast<int>((at - from) / (to - from) * count), count - 1);
  };
  const auto column_of = [&](Point at) { return index(at.x, domain_.lowest.x, domain_.highest.x, width_); };
  const auto row_of = [&](Point at) { return index(at.y, domain_.lowest.y, domain_.highest.y, height_); };
  const double area = cross(p[0], p[1], p[2]);
  for (int row = row_of(low); row <= row_of(high); ++row) {
    for (int column = column_of(low); column <= column_of(high); ++column) {
      const Point at = centre(column, row);
      const std::array weights{cross(at, p[1], p[2]) / area, cross(p[0], at, p[2]) / area,
                               cross(p[0], p[1], at) / area};
      if (std::ranges::min(weights) >= -1e-9) samples_.push_back({row * width_ + column, triangle.corners, weights});
    }
  }
}

Picture Camera::take(const double* field) const {
  const auto ghosts = halo_.fetch(field);
  std::vector<double> values(static_cast<std::size_t>(width_) * height_, -HUGE_VAL);
  for (const auto& [pixel, cells, weights] : samples_) {
    double value = 0;
    for (int k = 0; k < 3; ++k)
      value += weights[k] * (cells[k] < domain_.size() ? field[cells[k]] : ghosts[cells[k] - domain_.size()]);
    if (std::isfinite(value)) values[pixel] = value;
  }
  reduce(domain_.comm, values, MPI_MAX);

  Picture picture{width_, height_, HUGE_VAL, std::ranges::max(values)};
  for (const double value : values) picture.low = value > -HUGE_VAL ? std::min(picture.low, value) : picture.low;
  picture.codes.reserve(2 * values.size());
  for (const double value : values) {
    const double share = picture.high > picture.low ? (value - picture.low) / (picture.high - picture.low) : 0;
    const int code = value > -HUGE_VAL ? static_cast<int>(share * (greatest_code - 1)) + 1 : 0;
    picture.codes.push_back(static_cast<std::uint8_t>(code % 256));
    picture.codes.push_back(static_cast<std::uint8_t>(code / 256));
  }
  return picture;
}

std::string png_url(const Picture& picture, double low, double high) {
  std::string palette(3, '\0'), rows;
  for (int k = 0; k < 255; ++k) {
    for (const int part : colour_of(k / 254.0)) palette += static_cast<char>(part);
  }
  for (int row = picture.height - 1; row >= 0; --row) {
    rows += '\0';  // no filter
    for (int column = 0; column < picture.width; ++column) {
      const double value = picture.at(row * picture.width + column),
                   share = high > low ? (value - low) / (high - low) : 0;
      rows += static_cast<char>(std::isnan(value) ? 0 : 1 + std::lround(254 * std::clamp(share, 0.0, 1.0)));
    }
  }
  uLongf size = compressBound(rows.size());
  std::string packed(size, '\0');
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(rows.data()), rows.size());
  packed.resize(size);
  const std::string header = big_endian(picture.width) + big_endian(picture.height) + std::string{8, 3, 0, 0, 0};
  return "data:image/png;base64," +
         base64("\x89PNG\r\n\x1a\n" + png_chunk("IHDR", header) + png_chunk("PLTE", palette) +
                png_chunk("tRNS", std::string(1, '\0')) + png_chunk("IDAT", packed) + png_chunk("IEND", ""));
}

}  // namespace resfront
