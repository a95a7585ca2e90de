// The series of each place and each district. They can be large, so a record keeps only how long their files are.
#pragma once

#include "studies/run/monitor.hpp"

namespace resfront {

/// Everything here is collective.
class LocalSeries {
 public:
  static constexpr const char *place_file = "series_by_place.csv", *district_file = "series_by_district.csv";

  /// Brings the files to the record's lengths, dropping what a killed run wrote after its checkpoint.
  LocalSeries(const Scenario& scenario, const Monitor& monitor, RunRecord& record, ResultFolder& folder);

  [[nodiscard]] bool is_wanted() const { return places_.is_wanted || districts_.is_wanted; }

  /// `fields` are the compartments and the watches.
  void add_rows(double time, const std::vector<NamedField>& fields);
  /// Waits until the rows are on the disk.
  void flush() const;

 private:
  struct Table {
    const char* name;
    std::uintmax_t& bytes;  ///< rank 0's
    bool is_wanted;
  };

  void open(const Table& table, std::vector<std::string> header, bool has_earlier_rows) const;
  void append(const Table& table, const std::string& rows) const;

  const Scenario& scenario_;
  const Monitor& monitor_;
  ResultFolder& folder_;
  MPI_Comm comm_;
  Table places_, districts_;
};

}  // namespace resfront
