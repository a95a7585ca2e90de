#include "core/work_queue.hpp"

#include <atomic>
#include <chrono>
#include <thread>

#include "core/collective.hpp"
#include "core/messages.hpp"

namespace resfront {
namespace {

enum Tag { wants_a_job, has_finished, job_number };

/// A blocking receive would spin, and take half of the core from rank 0's own job.
constexpr std::chrono::microseconds pause_between_looks{200};

bool allows_threads() {
  int level = MPI_THREAD_SINGLE;
  MPI_Query_thread(&level);
  return level == MPI_THREAD_MULTIPLE;
}

/// Hands out 0, 1, 2, ... Made and destroyed on all ranks.
class Tickets {
 public:
  explicit Tickets(MPI_Comm comm) {
    MPI_Comm_dup(comm, &comm_);
    if (rank_of(comm) > 0 || size_of(comm) == 1) return;
    is_only_answering_ = !allows_threads();
    if (!is_only_answering_) answerer_ = std::thread([this] { answer_all(); });
  }
  Tickets(const Tickets&) = delete;
  Tickets& operator=(const Tickets&) = delete;

  ~Tickets() {
    if (rank_of(comm_) > 0) MPI_Send(nullptr, 0, MPI_BYTE, 0, has_finished, comm_);
    if (is_only_answering_) answer_all();
    if (answerer_.joinable()) answerer_.join();
    MPI_Comm_free(&comm_);
  }

  [[nodiscard]] bool is_only_answering() const { return is_only_answering_; }

  std::int64_t take() {
    if (rank_of(comm_) == 0) return next_++;
    std::int64_t number = 0;
    MPI_Sendrecv(nullptr, 0, MPI_BYTE, 0, wants_a_job, &number, 1, MPI_INT64_T, 0, job_number, comm_,
                 MPI_STATUS_IGNORE);
    return number;
  }

 private:
  MPI_Status next_request() const {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(nullptr, 0, MPI_BYTE, MPI_ANY_SOURCE, MPI_ANY_TAG, comm_, &request);
    MPI_Status status;
    for (int has_come = 0; MPI_Test(&request, &has_come, &status), has_come == 0;)
      std::this_thread::sleep_for(pause_between_looks);
    return status;
  }

  void answer_all() {
    for (int working = size_of(comm_) - 1; working > 0;) {
      const MPI_Status request = next_request();
      if (request.MPI_TAG == has_finished) {
        --working;
        continue;
      }
      const std::int64_t number = next_++;
      MPI_Send(&number, 1, MPI_INT64_T, request.MPI_SOURCE, job_number, comm_);
    }
  }

  MPI_Comm comm_ = MPI_COMM_NULL;
  std::atomic<std::int64_t> next_ = 0;
  bool is_only_answering_ = false;
  std::thread answerer_;
};

}  // namespace

void share_out(MPI_Comm comm, std::int64_t count, const std::function<bool()>& may_go_on,
               const std::function<void(std::int64_t)>& work) {
  std::exception_ptr failure;
  {
    Tickets tickets(comm);
    if (tickets.is_only_answering()) inform("this MPI allows no second thread, so rank 0 only hands out the work");
    try {
      while (!tickets.is_only_answering() && may_go_on()) {
        const std::int64_t job = tickets.take();
        if (job >= count) break;
        work(job);
      }
    } catch (...) {
      failure = std::current_exception();
    }
  }
  agree(comm, [&] {
    if (failure) std::rethrow_exception(failure);
  });
}

}  // namespace resfront
