#include "studies/forecast/pictures.hpp"

#include "studies/atlas_builder.hpp"
#include "studies/forecast/wording.hpp"

namespace resfront {
namespace {

class ForecastPictures : ForecastWording {
 public:
  using ForecastWording::ForecastWording;

  [[nodiscard]] Atlas atlas_of(const Outlook& cells) const {
    AtlasBuilder builder(forecast_.scenario, scale_, question_.end, Camera::pixels_of_a_frame);
    std::vector<std::size_t> shown;
    std::vector<TimeMark> frames;
    const std::size_t count = question_.times.size(), stride = count / 25 + 1;
    for (std::size_t k = (count - 1) % stride; k < count; k += stride) {
      shown.push_back(k);
      frames.push_back({question_.times[k],
                        question_.is_by_year ? "mid-" + question_.labels[k] : scale_.in_words(question_.times[k])});
    }
    const auto add = [&](MapLayer layer, const auto& field_at, std::optional<ColourScale> scale = {}) {
      for (const std::size_t k : shown) layer.pictures.push_back(builder.picture(Vector(field_at(k)).data()));
      layer.frames = frames;
      builder.add_frames(std::move(layer), scale);
    };
    const std::string name = quoted({question_.quantity});
    if (has_threshold()) {
      add(
          {.name = "chance",
           .title = fmt::format("The chance that {} has {}", name, passing()),
           .quantity = "chance (%)"},
          [&](std::size_t k) { return 100 * cells.chance_by_time[k]; }, ColourScale{ColourScale::Kind::rising, 0, 100});
      builder.add_arrival({.name = "arrival_median",
                           .title = fmt::format("When {} has {}, at the median", name, passing()),
                           .quantity = "median arrival"},
                          cells.arrival.median.data());
    }
    add({.name = "median", .title = "The median of " + name, .quantity = "median of " + name},
        [&](std::size_t k) { return cells.by_time[k].median; });
    add({.name = "width", .title = "The width of the 90% interval of " + name, .quantity = "width of the interval"},
        [&](std::size_t k) { return cells.by_time[k].high - cells.by_time[k].low; });
    builder.atlas.moments = frames;
    if (has_threshold()) builder.atlas.opening_time = most_open_time(cells, shown);
    builder.atlas.markers = markers();
    return std::move(builder.atlas);
  }

  void add_histories(Report& report) const {
    constexpr Eigen::Index most = 24;
    const Eigen::Index mean = std::ssize(question_.places);
    for (Eigen::Index p = 0; domain_.dimension < 2 && p < std::min(mean, most); ++p)
      report.figure(fmt::format("place-{}", p + 1), to_svg(history(p)));
    report.figure("mean", to_svg(history(mean)));
  }

 private:
  /// After the data, and when about half of the domain has passed the threshold. By the end all may be of one colour.
  [[nodiscard]] double most_open_time(const Outlook& cells, const std::vector<std::size_t>& shown) const {
    const auto dullness = [&](std::size_t k) {
      return question_.times[k] < known_until() ? infinity
                                                : std::abs(domain_.mean(cells.chance_by_time[k].data()) - 0.5);
    };
    return question_.times[*std::ranges::min_element(shown.rbegin(), shown.rend(), {}, dullness)];
  }

  /// Rows of the data, each with the value of the quantity that it has seen.
  using Sightings = std::vector<std::pair<const Observations::Row*, double>>;

  [[nodiscard]] Sightings sightings_at(const std::function<bool(const Site&)>& is_meant) const {
    const Observations& data = forecast_.data;
    const auto column = std::ranges::find(data.columns, question_.quantity, &Observations::Column::name);
    Sightings sightings;
    for (int k = 0; column != data.columns.end() && k < std::ssize(data.rows); ++k) {
      const double value = seen_(k, column - data.columns.begin());
      if (!std::isnan(value) && is_meant(data.sites[data.rows[k].site])) sightings.emplace_back(&data.rows[k], value);
    }
    return sightings;
  }

  /// Of the site that has this point's name, or for the mean those that have no point.
  [[nodiscard]] Sightings sightings_of_point(Eigen::Index p) const {
    return sightings_at([&](const Site& site) {
      return p < std::ssize(question_.places) ? site.name == question_.places[p].name : !site.at;
    });
  }

  void add_data(Plot& plot, const Sightings& sightings) const {
    Curve fitted{"data", {}, {}, Curve::Style::points, 1}, held{"held out", {}, {}, Curve::Style::points, 2};
    for (const auto& [row, value] : sightings) {
      Curve& curve = has_reached(forecast_.cut_off, row->time) ? fitted : held;
      curve.x.push_back(scale_.position(row->time));
      curve.y.push_back(value);
    }
    for (const Curve& curve : {fitted, held}) {
      if (!curve.x.empty()) plot.curves.push_back(curve);
    }
  }

  void add_surveys(Marker& marker, const Sightings& sightings) const {
    for (const auto& [row, value] : sightings)
      marker.surveys.push_back(
          {row->time, question_.is_falling ? value < question_.threshold : value >= question_.threshold});
    if (sightings.empty()) return;
    const auto& [row, value] = sightings.back();
    marker.note +=
        fmt::format("{}last seen at {}{} on {}", marker.note.empty() ? "" : "; ", show(value, 2),
                    std::isnan(row->tested) ? "" : fmt::format(" among {}", row->tested), scale_.in_words(row->time));
  }

  /// The places, and then the sites of surveys that are none of them.
  [[nodiscard]] std::vector<Marker> markers() const {
    std::vector<Marker> markers;
    for (Eigen::Index p = 0; p < std::ssize(question_.places); ++p) {
      markers.push_back({question_.places[p].name, question_.places[p].at,
                         has_threshold() ? passing() + " " + arrival_note(p) : "", history(p)});
      add_surveys(markers.back(), sightings_of_point(p));
    }
    for (const Site& site : forecast_.data.sites) {
      if (!site.at || std::ranges::count(question_.places, site.name, &Place::name) > 0) continue;
      const Sightings sightings = sightings_at([&](const Site& other) { return &other == &site; });
      markers.push_back({site.name, *site.at, "", Plot{site.name, scale_.label(), question_.quantity}});
      add_data(*markers.back().history, sightings);
      add_surveys(markers.back(), sightings);
    }
    return markers;
  }

  [[nodiscard]] Plot history(Eigen::Index p) const {
    Plot plot{name_of_point(p), scale_.label(), question_.quantity};
    plot.curves = {{"median"}, {"90% interval", {}, {}, Curve::Style::dashed}, {"", {}, {}, Curve::Style::dashed}};
    for (std::size_t k = 0; k < question_.times.size(); ++k) {
      const auto& [low, median, high] = findings_.points.by_time[k];
      for (Curve& curve : plot.curves) curve.x.push_back(scale_.position(question_.times[k]));
      plot.curves[0].y.push_back(median[p]);
      plot.curves[1].y.push_back(low[p]);
      plot.curves[2].y.push_back(high[p]);
    }
    add_data(plot, sightings_of_point(p));
    return plot;
  }

  Matrix seen_ = forecast_.data.shares_or_values();
};

}  // namespace

Atlas atlas_of(const FinishedForecast& forecast, const ForecastFindings& findings, const Outlook& cells) {
  return ForecastPictures(forecast, findings).atlas_of(cells);
}

void add_histories(Report& report, const FinishedForecast& forecast, const ForecastFindings& findings) {
  ForecastPictures(forecast, findings).add_histories(report);
}

}  // namespace resfront
