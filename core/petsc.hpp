// Owning PETSc handles, and the bridge between PETSc's error codes and exceptions.
#pragma once

#include <petscsys.h>

#include <exception>
#include <string>
#include <utility>
#include <vector>

namespace resfront {

/// Starts MPI and PETSc where the caller has not, and ends what it started. `options` are PETSc's command-line words.
class PetscSession {
 public:
  /// An MPI that lets any thread call it is slower at each message, so that is asked for only if `wants_threads`.
  explicit PetscSession(const std::vector<std::string>& options = {}, bool wants_threads = false);
  PetscSession(const PetscSession&) = delete;
  PetscSession& operator=(const PetscSession&) = delete;
  ~PetscSession();

 private:
  std::vector<std::string> words_;
  std::vector<char*> arguments_;
  bool started_mpi_ = false, started_petsc_ = false;
};

/// Throws if `code` is an error: what a callback threw, or else a RunError with PETSc's message.
void check(PetscErrorCode code);

/// As `check`, for calls that read the user's PETSc options, whose errors are bad input.
void check_options(PetscErrorCode code);

void keep_for_check(std::exception_ptr error);

/// The body of a C callback. An exception waits outside PETSc's frames until `check` throws it again.
template <class Body>
PetscErrorCode guarded(Body&& body) noexcept {
  try {
    body();
    return 0;
  } catch (...) {
    keep_for_check(std::current_exception());
    return PETSC_ERR_USER;
  }
}

template <class Object, PetscErrorCode (*destroy)(Object*)>
class Handle {
 public:
  Handle() = default;
  Handle(Handle&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Handle() {
    if (object_ != nullptr) destroy(&object_);
  }

  operator Object() const { return object_; }
  [[nodiscard]] Object get() const { return object_; }

  /// For PETSc's constructors to write to.
  Object* receive() {
    *this = Handle();
    return &object_;
  }

 private:
  Object object_ = nullptr;
};

}  // namespace resfront
