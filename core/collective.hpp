// MPI collectives on values, and the way in which one rank's failure becomes everyone's.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace resfront {

int rank_of(MPI_Comm comm);
int size_of(MPI_Comm comm);

/// This rank's run of `count` items, which all ranks share in order: the first, and one past the last.
std::pair<std::size_t, std::size_t> own_part(MPI_Comm comm, std::size_t count);

/// PETSc has MPI return its errors, and a lost message would then be a wrong number. After this, an error on `comm` or
/// on any communicator made from it ends the job, with its cause and the status 1.
void make_errors_fatal(MPI_Comm comm);

/// Runs `work`, which must not communicate. If it throws on any rank, all throw the lowest such rank's error.
void agree(MPI_Comm comm, const std::function<void()>& work);

/// As `agree`, with rank 0 alone doing the work.
void on_root(MPI_Comm comm, const std::function<void()>& work);

/// In place, the result on every rank.
void reduce(MPI_Comm comm, std::span<double> values, MPI_Op op);
double reduce(MPI_Comm comm, double value, MPI_Op op);

/// The lowest rank among those that hold the least `key`.
int rank_with_least(MPI_Comm comm, double key);

void broadcast(MPI_Comm comm, std::string& text, int root = 0);

/// Every rank's text, on every rank.
std::vector<std::string> gather_all(MPI_Comm comm, const std::string& text);

/// The MPI type of plain values of one size, so that counts are of values and not of bytes, which would overflow
/// sooner.
class PlainType {
 public:
  explicit PlainType(int bytes) {
    MPI_Type_contiguous(bytes, MPI_BYTE, &type_);
    MPI_Type_commit(&type_);
  }
  PlainType(const PlainType&) = delete;
  PlainType& operator=(const PlainType&) = delete;
  ~PlainType() { MPI_Type_free(&type_); }

  operator MPI_Datatype() const { return type_; }

 private:
  MPI_Datatype type_ = MPI_DATATYPE_NULL;
};

/// Every rank's plain values, one rank after another, on every rank.
template <class T>
std::vector<T> gather_values(MPI_Comm comm, const std::vector<T>& own) {
  std::vector<T> all;
  for (const std::string& bytes :
       gather_all(comm, {reinterpret_cast<const char*>(own.data()), own.size() * sizeof(T)})) {
    const std::size_t first = all.size();
    all.resize(first + bytes.size() / sizeof(T));
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(all.data() + first));
  }
  return all;
}

}  // namespace resfront
